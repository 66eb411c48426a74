apiVersion: v1
kind: Service
metadata:
  {{- include "cardiomesh.metadata" (list . "gateway") | nindent 2 }}
spec:
  type: {{ .Values.gateway.serviceType }}
  selector:
    {{- include "cardiomesh.selector" (list . "gateway") | nindent 4 }}
  ports:
    - {name: grpc, port: {{ .Values.ports.grpc }}, targetPort: grpc}
    - {name: http, port: {{ .Values.ports.http }}, targetPort: http}
{{- range $role := include "cardiomesh.analysisRoles" . | splitList " " }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "cardiomesh.metadata" (list $ $role) | nindent 2 }}
spec:
  # Headless, so that callers see every replica and balance each call rather than each connection.
  clusterIP: None
  selector:
    {{- include "cardiomesh.selector" (list $ $role) | nindent 4 }}
  ports:
    - {name: grpc, port: {{ $.Values.ports.grpc }}, targetPort: grpc}
{{- end }}
