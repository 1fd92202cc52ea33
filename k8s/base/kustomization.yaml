apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
labels:
  - pairs: { app.kubernetes.io/name: portolan }
    includeSelectors: true
resources: [deployment.yaml, scaling.yaml, network.yaml]
configMapGenerator:
  # In an overlay, merge your own PORTOLAN_* variables into this one. Secret ones go in a Secret called portolan.
  - name: portolan
    literals:
      - PORTOLAN_URLS=http://*:8080
      - PORTOLAN_CACHE_DIR=/var/cache/portolan
      - PORTOLAN_CACHE_DISK=768
      - PORTOLAN_LOG_FORMAT=json
      - PORTOLAN_SHUTDOWN_DELAY=5
      - DOTNET_EnableDiagnostics_IPC=0
