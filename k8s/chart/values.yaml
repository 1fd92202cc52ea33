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

# Further sources by name, each with settings and secrets of its own, spelled as above.
sources: {}
  # wikidata:
  #   settings: { upstream: https://query.wikidata.org/sparql, crawl-rate: 2 }
  # partner:
  #   settings: { upstream: https://partner.example/sparql }
  #   secrets: { upstream-token: { name: partner, key: token } }

replicas: 2

autoscaling:
  enabled: true
  maxReplicas: 6
  targetCpuPercent: 70

resources:
  requests: { cpu: 250m, memory: 512Mi }
  limits: { memory: 1Gi }

# Each replica has one volume, of the sum of these. The sources share the cache equally.
cacheMegabytes: 1024
# A rebuild needs room for the old catalogue, the new one and the labels that it is made of.
catalogMegabytes: 3072

# Without a persistent volume, the catalogue is lost when the last replica and Redis restart, and is built again.
persistence:
  # Makes the replicas a StatefulSet, each with a claim of its own.
  enabled: false
  # Empty takes the cluster's default.
  storageClass: ""
  # A ReadWriteMany claim for all replicas to share instead. They then stay a Deployment.
  existingClaim: ""

# A Redis for the replicas to share caches, budgets and trails. For one of your own, disable this and give settings.redis.
redis:
  enabled: true
  image: docker.io/library/redis:7.4-alpine
  megabytes: 256

networkPolicy:
  enabled: true
  # Peers that may call the proxy. Empty admits all.
  from: []
  # Rules for what the proxy may reach besides DNS and its Redis. Narrow this to your endpoint and sources.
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

# A PrometheusRule with the rules of alerts.yaml.
alerts:
  enabled: false
  labels: {}

# A ConfigMap for Grafana's dashboard sidecar.
dashboard:
  enabled: false

nodeSelector: {}
tolerations: []
