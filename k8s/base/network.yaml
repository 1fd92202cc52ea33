apiVersion: v1
kind: Service
metadata: { name: portolan }
spec:
  ports: [{ name: http, port: 80, targetPort: http }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: portolan }
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: portolan }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: 8080 }]
