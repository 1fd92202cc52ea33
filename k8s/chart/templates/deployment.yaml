{{- $isStateful := eq (include "portolan.kind" .) "StatefulSet" }}
{{- $settings := (include "portolan.settings" . | fromJson).Portolan }}
apiVersion: v1
kind: ConfigMap
metadata: {{- include "portolan.metadata" . | nindent 2 }}
data:
  appsettings.json: | {{- include "portolan.settings" . | nindent 4 }}
---
apiVersion: apps/v1
kind: {{ include "portolan.kind" . }}
metadata: {{- include "portolan.metadata" . | nindent 2 }}
spec:
  {{- if not .Values.autoscaling.enabled }}
  replicas: {{ .Values.replicas }}
  {{- end }}
  {{- if $isStateful }}
  serviceName: {{ include "portolan.name" . }}
  podManagementPolicy: Parallel
  volumeClaimTemplates:
    - metadata: { name: cache }
      spec:
        accessModes: [ReadWriteOnce]
        {{- with .Values.persistence.storageClass }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources: { requests: { storage: {{ include "portolan.volumeSize" . }} } }
  {{- end }}
  selector:
    matchLabels: {{- include "portolan.labels" . | nindent 6 }}
  template:
    metadata:
      labels: {{- include "portolan.labels" . | nindent 8 }}
      annotations:
        checksum/settings: {{ include "portolan.settings" . | sha256sum | quote }}
    spec:
      automountServiceAccountToken: false
      # A Service called portolan-redis would otherwise set variables that read as Portolan's settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: {{ addf (get $settings "shutdown-delay") (dig "shutdown-timeout" 25 $settings) 10 | ceil | int }}
      imagePullSecrets: {{ toJson .Values.image.pullSecrets }}
      nodeSelector: {{ toJson .Values.nodeSelector }}
      tolerations: {{ toJson .Values.tolerations }}
      securityContext: { runAsUser: 1654, runAsGroup: 1654, fsGroup: 1654, fsGroupChangePolicy: OnRootMismatch }
      topologySpreadConstraints:
        {{- range list "kubernetes.io/hostname" "topology.kubernetes.io/zone" }}
        - topologyKey: {{ . }}
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {{- include "portolan.labels" $ | nindent 14 }}
        {{- end }}
      containers:
        - name: portolan
          image: "{{ .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}"
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args: [serve, --config, /etc/portolan/appsettings.json]
          env:
            # The runtime's diagnostics would write to /tmp, which is read-only.
            - { name: DOTNET_EnableDiagnostics_IPC, value: "0" }
            # The image sets these variables, and a variable outranks the settings file.
            {{- range list "urls" "cache-dir" "log-format" }}
            - { name: PORTOLAN_{{ . | upper | replace "-" "_" }}, value: {{ get $settings . | quote }} }
            {{- end }}
            {{- include "portolan.secretVariables" (list "PORTOLAN_" .Values.secrets) | indent 12 }}
            {{- range $name, $source := .Values.sources }}
            {{- include "portolan.secretVariables" (list (print "PORTOLAN_SOURCES__" $name "__") $source.secrets) | indent 12 }}
            {{- end }}
          ports:
            - { name: http, containerPort: 8080 }
            {{- if .Values.ingress.enabled }}
            - { name: metrics, containerPort: 9090 }
            {{- end }}
          startupProbe: { httpGet: { path: /healthz, port: http }, periodSeconds: 2, failureThreshold: 150 }
          livenessProbe: { httpGet: { path: /healthz, port: http }, periodSeconds: 10, timeoutSeconds: 5 }
          readinessProbe: { httpGet: { path: /readyz, port: http }, periodSeconds: 5, timeoutSeconds: 2 }
          resources: {{ toJson .Values.resources }}
          securityContext: {{- include "portolan.restricted" . | nindent 12 }}
          volumeMounts:
            - { name: settings, mountPath: /etc/portolan, readOnly: true }
            - { name: cache, mountPath: /var/cache/portolan }
      volumes:
        - { name: settings, configMap: { name: {{ include "portolan.name" . }} } }
        {{- if .Values.persistence.existingClaim }}
        - { name: cache, persistentVolumeClaim: { claimName: {{ quote .Values.persistence.existingClaim }} } }
        {{- else if not $isStateful }}
        - { name: cache, emptyDir: { sizeLimit: {{ include "portolan.volumeSize" . }} } }
        {{- end }}
