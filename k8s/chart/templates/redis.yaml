{{- if .Values.redis.enabled }}
{{- $name := printf "%s-redis" (include "portolan.name" .) }}
apiVersion: apps/v1
kind: Deployment
metadata: { name: {{ $name }} }
spec:
  replicas: 1
  # Two at once would each grant the whole budget.
  strategy: { type: Recreate }
  selector:
    matchLabels: {{- include "portolan.redisLabels" . | nindent 6 }}
  template:
    metadata:
      labels: {{- include "portolan.redisLabels" . | nindent 8 }}
    spec:
      automountServiceAccountToken: false
      securityContext: { runAsUser: 999, runAsGroup: 999 }
      containers:
        - name: redis
          image: {{ .Values.redis.image }}
          # Only cached answers and trails expire, so this policy never evicts a budget or the record of an update.
          args: [--save, "", --maxmemory, {{ int .Values.redis.megabytes }}mb, --maxmemory-policy, volatile-lru]
          ports: [{ name: redis, containerPort: 6379 }]
          readinessProbe: { tcpSocket: { port: redis } }
          livenessProbe: { tcpSocket: { port: redis } }
          resources:
            requests: { cpu: 100m, memory: {{ int .Values.redis.megabytes }}Mi }
            limits: { memory: {{ mul .Values.redis.megabytes 2 }}Mi }
          securityContext: {{- include "portolan.restricted" . | nindent 12 }}
---
apiVersion: v1
kind: Service
metadata: { name: {{ $name }} }
spec:
  selector: {{- include "portolan.redisLabels" . | nindent 4 }}
  ports: [{ name: redis, port: 6379 }]
---
# This Redis has no password, so only the proxy may reach it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: {{ $name }} }
spec:
  podSelector:
    matchLabels: {{- include "portolan.redisLabels" . | nindent 6 }}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {{- include "portolan.labels" . | nindent 14 }}
{{- end }}
