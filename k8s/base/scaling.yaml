apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: { name: portolan }
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: portolan }
---
# Without PORTOLAN_REDIS, each replica has the whole upstream budget and trails of its own.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata: { name: portolan }
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: portolan }
  minReplicas: 1
  maxReplicas: 4
  metrics:
    - type: Resource
      resource: { name: cpu, target: { type: Utilization, averageUtilization: 70 } }
