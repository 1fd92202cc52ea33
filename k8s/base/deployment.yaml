apiVersion: apps/v1
kind: Deployment
metadata: { name: portolan }
spec:
  template:
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext: { runAsUser: 1654, runAsGroup: 1654, fsGroup: 1654 }
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: portolan }
      containers:
        - name: portolan
          image: portolan:1.1.0
          args: [serve]
          envFrom:
            - configMapRef: { name: portolan }
            - secretRef: { name: portolan, optional: true }
          ports: [{ name: http, containerPort: 8080 }]
          startupProbe: { httpGet: { path: /healthz, port: http }, periodSeconds: 2, failureThreshold: 150 }
          livenessProbe: { httpGet: { path: /healthz, port: http }, periodSeconds: 10, timeoutSeconds: 5 }
          readinessProbe: { httpGet: { path: /readyz, port: http }, periodSeconds: 5, timeoutSeconds: 2 }
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { memory: 1Gi }
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
            seccompProfile: { type: RuntimeDefault }
          volumeMounts: [{ name: cache, mountPath: /var/cache/portolan }]
      # Room for the cache and for a rebuild of the catalogue. Patch in a claim to keep them when the pod is replaced.
      volumes: [{ name: cache, emptyDir: { sizeLimit: 4Gi } }]
