{{- define "portolan.name" -}}
{{ ternary .Release.Name (printf "%s-portolan" .Release.Name) (contains "portolan" .Release.Name) | trunc 53 | trimSuffix "-" }}
{{- end }}

{{- define "portolan.labels" -}}
app.kubernetes.io/name: portolan
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "portolan.redisLabels" -}}
app.kubernetes.io/name: portolan-redis
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "portolan.metadata" -}}
name: {{ include "portolan.name" . }}
labels: {{- include "portolan.labels" . | nindent 2 }}
{{- end }}

{{- define "portolan.restricted" -}}
runAsNonRoot: true
readOnlyRootFilesystem: true
allowPrivilegeEscalation: false
capabilities: { drop: [ALL] }
seccompProfile: { type: RuntimeDefault }
{{- end }}

{{- define "portolan.kind" -}}
{{ ternary "StatefulSet" "Deployment" (and .Values.persistence.enabled (empty .Values.persistence.existingClaim)) }}
{{- end }}

{{- define "portolan.volumeSize" -}}
{{ add .Values.cacheMegabytes .Values.catalogMegabytes }}Mi
{{- end }}

{{/* The variables for some secrets, given a list of their names' prefix and the secrets. */}}
{{- define "portolan.secretVariables" -}}
{{- $prefix := first . }}
{{- range $setting, $reference := last . }}
- name: {{ print $prefix $setting | upper | replace "-" "_" }}
  valueFrom: { secretKeyRef: {{ toJson $reference }} }
{{- end }}
{{- end }}

{{/* "replicas" is what each pod divides the budgets by if it starts while Redis is away. */}}
{{- define "portolan.settings" -}}
{{- $settings := dict "urls" "http://*:8080" "cache-dir" "/var/cache/portolan" "log-format" "json" "shutdown-delay" 5 }}
{{- $sourceCount := add1 (len .Values.sources) }}
{{- $_ := set $settings "cache-disk" (max 1 (div (mul .Values.cacheMegabytes 3) (mul 4 $sourceCount))) }}
{{- $_ := set $settings "replicas" (ternary .Values.autoscaling.maxReplicas .Values.replicas .Values.autoscaling.enabled) }}
{{- if .Values.redis.enabled }}
{{- $_ := set $settings "redis" (printf "%s-redis:6379" (include "portolan.name" .)) }}
{{- $_ := set $settings "catalog-share" (div .Values.redis.megabytes 2) }}
{{- end }}
{{- if .Values.sources }}
{{- $sources := dict }}
{{- range $name, $source := .Values.sources }}
{{- $_ := set $sources $name $source.settings }}
{{- end }}
{{- $_ := set $settings "sources" $sources }}
{{- end }}
{{- if .Values.ingress.enabled }}
{{- $_ := set $settings "trusted-proxy" .Values.ingress.trustedProxies }}
{{- $_ := set $settings "urls" "http://*:8080;http://*:9090" }}
{{- $_ := set $settings "metrics-port" 9090 }}
{{- end }}
{{- dict "Portolan" (mergeOverwrite $settings .Values.settings) | toPrettyJson }}
{{- end }}
