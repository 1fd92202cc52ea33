{{- if .Values.serviceMonitor.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ include "portolan.name" . }}
  labels: {{ toJson .Values.serviceMonitor.labels }}
spec:
  selector:
    matchLabels: {{- include "portolan.labels" . | nindent 6 }}
  endpoints: [{ port: {{ ternary "metrics" "http" .Values.ingress.enabled }}, path: /metrics }]
{{- end }}
{{- if .Values.alerts.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ include "portolan.name" . }}
  labels: {{ toJson .Values.alerts.labels }}
spec: {{- .Files.Get "alerts.yaml" | replace `job=~".*portolan.*"` (printf `job=%q, namespace=%q` (include "portolan.name" .) .Release.Namespace) | nindent 2 }}
{{- end }}
{{- if .Values.dashboard.enabled }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "portolan.name" . }}-dashboard
  labels: { grafana_dashboard: "1" }
data:
  portolan.json: {{ .Files.Get "dashboard.json" | quote }}
{{- end }}
