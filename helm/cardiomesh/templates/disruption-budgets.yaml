{{- range $role := include "cardiomesh.roles" . | splitList " " }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "cardiomesh.metadata" (list $ $role) | nindent 2 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      {{- include "cardiomesh.selector" (list $ $role) | nindent 6 }}
{{- end }}
