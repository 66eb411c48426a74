{{- range $role := include "cardiomesh.analysisRoles" . | splitList " " }}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  {{- include "cardiomesh.metadata" (list $ $role) | nindent 2 }}
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: {{ include "cardiomesh.name" (list $ $role) }}
  minReplicas: {{ $.Values.analysis.minReplicas }}
  maxReplicas: {{ $.Values.analysis.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: {{ $.Values.analysis.targetCpuPercent }}}
{{- end }}
