{{- if .Values.networkPolicy.enabled }}
{{- $policy := .Values.networkPolicy }}
{{- range $role := include "cardiomesh.roles" . | splitList " " }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "cardiomesh.metadata" (list $ $role) | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "cardiomesh.selector" (list $ $role) | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    {{- if eq $role "gateway" }}
    - ports: [{port: grpc}, {port: http}]
      {{- with $policy.clients }}
      from:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    {{- else }}
    - ports: {{ eq $role "silo" | ternary "[{port: silo}, {port: silo-client}]" "[{port: grpc}]" }}
      from:
        {{- range list "gateway" "silo" }}
        - podSelector:
            matchLabels:
              {{- include "cardiomesh.selector" (list $ .) | nindent 14 }}
        {{- end }}
        {{- if and (ne $role "silo") $policy.analysisClients }}
        {{- toYaml $policy.analysisClients | nindent 8 }}
        {{- end }}
    {{- end }}
    {{- with $policy.scrapers }}
    - ports: [{port: http}]
      from:
        {{- toYaml . | nindent 8 }}
    {{- end }}
{{- end }}
{{- end }}
