apiVersion: v1
kind: Service
metadata: {{- include "portolan.metadata" . | nindent 2 }}
spec:
  selector: {{- include "portolan.labels" . | nindent 4 }}
  ports:
    - { name: http, port: 80, targetPort: http }
    {{- if .Values.ingress.enabled }}
    # The Ingress leads to the other port, so metrics stay inside the cluster.
    - { name: metrics, port: 9090, targetPort: metrics }
    {{- end }}
{{- if .Values.networkPolicy.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {{- include "portolan.metadata" . | nindent 2 }}
spec:
  podSelector:
    matchLabels: {{- include "portolan.labels" . | nindent 6 }}
  policyTypes: [Ingress, Egress]
  ingress:
    - from: {{ toJson .Values.networkPolicy.from }}
      ports: [{ port: 8080 }{{ if .Values.ingress.enabled }}, { port: 9090 }{{ end }}]
  egress:
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
    - to:
        - podSelector:
            matchLabels: {{- include "portolan.redisLabels" . | nindent 14 }}
    {{- range .Values.networkPolicy.egress }}
    - {{ toJson . }}
    {{- end }}
{{- end }}
{{- if .Values.ingress.enabled }}
{{- $host := required "ingress.host names the host to serve." .Values.ingress.host }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: {{- include "portolan.metadata" . | nindent 2 }}
  annotations: {{ toJson .Values.ingress.annotations }}
spec:
  {{- with .Values.ingress.className }}
  ingressClassName: {{ . }}
  {{- end }}
  {{- with .Values.ingress.tlsSecret }}
  tls: [{ hosts: [{{ quote $host }}], secretName: {{ . }} }]
  {{- end }}
  rules:
    - host: {{ quote $host }}
      http:
        paths:
          - { path: /, pathType: Prefix, backend: { service: { name: {{ include "portolan.name" . }}, port: { name: http } } } }
{{- end }}
