image:
  # Build deploy/Dockerfile, and push it to a registry of your own.
  repository: portolan
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# Any of Portolan's settings, spelled as its flag. Without an upstream, it serves its sample.
settings: {}
  # upstream: [http://virtuoso:8890/sparql]
  # upstream-rate: 100

# Settings that are secret, each from a key of an existing Secret.
secrets: {}
  # upstream-password: { name: endpoint, key: password }

replicas: 2

autoscaling:
  enabled: true
  maxReplicas: 6
  targetCpuPercent: 70

resources:
  requests: { cpu: 250m, memory: 512Mi }
  limits: { memory: 1Gi }

cacheMegabytes: 1024

# A Redis for the replicas to share caches, budgets and trails. For one of your own, disable this and give settings.redis.
redis:
  enabled: true
  image: redis:7.4-alpine
  megabytes: 256

networkPolicy:
  enabled: true
  # Peers that may call the proxy. Empty admits all.
  from: []
  # Rules for what the proxy may reach besides DNS and its Redis. Narrow this to your endpoint.
  egress: [{}]

# With an Ingress, /metrics moves to port 9090, which it does not publish.
ingress:
  enabled: false
  className: ""
  host: ""
  tlsSecret: ""
  annotations: {}
  # Whose X-Forwarded-For tells clients apart. Narrow this to the addresses of your ingress controller.
  trustedProxies: [10.0.0.0/8, 100.64.0.0/10, 172.16.0.0/12, 192.168.0.0/16, "fc00::/7"]

serviceMonitor:
  enabled: false
  labels: {}

# A ConfigMap for Grafana's dashboard sidecar.
dashboard:
  enabled: false

nodeSelector: {}
tolerations: []
