{{- define "cardiomesh.analysisRoles" -}}
kinetics fir spectral prediction tilt
{{- end }}

{{- define "cardiomesh.roles" -}}
gateway silo {{ include "cardiomesh.analysisRoles" . }}
{{- end }}

{{/* The templates below take a list of the root context and a role. */}}

{{- define "cardiomesh.name" -}}
{{ (first .).Release.Name | trunc 50 | trimSuffix "-" }}-{{ last . }}
{{- end }}

{{- define "cardiomesh.selector" -}}
app.kubernetes.io/name: cardiomesh
app.kubernetes.io/instance: {{ (first .).Release.Name }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{- define "cardiomesh.metadata" -}}
name: {{ include "cardiomesh.name" . }}
labels:
  {{- include "cardiomesh.selector" . | nindent 2 }}
  app.kubernetes.io/version: {{ (first .).Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ (first .).Release.Service }}
{{- end }}

{{- define "cardiomesh.env" -}}
{{- $root := first . }}
{{- $role := last . }}
{{- $values := $root.Values }}
{{- $secrets := dict "Store__Postgres" "postgres" "Cache__Redis" "redis" "Access__ClusterKey" "cluster-key" }}
{{- $plain := deepCopy $values.env }}
{{- with (get $values $role | default $values.analysis).connections }}
  {{- $plain = merge $plain (dict "CARDIOMESH_Store__MaxConnections" .) }}
{{- end }}
{{- if has $role (list "gateway" "silo") }}
  {{- $_ := set $secrets "Cluster__Redis" "redis" }}
  {{- $_ = set $plain "CARDIOMESH_Cluster__Id" $root.Release.Name }}
  {{- $scheme := empty $values.tls.secretName | ternary "http" "https" }}
  {{- range include "cardiomesh.analysisRoles" $root | splitList " " }}
    {{- $address := printf "%s://%s:%d" $scheme (include "cardiomesh.name" (list $root .)) (int $values.ports.grpc) }}
    {{- $_ = set $plain (print "CARDIOMESH_Services__" .) $address }}
  {{- end }}
{{- end }}
{{- if eq $role "gateway" }}
  {{- $_ := set $secrets "Access__AdministratorKey" "administrator-key" }}
{{- end }}
{{- if $values.oidc.authority }}
  {{- $_ := set $plain "CARDIOMESH_Access__OidcAuthority" $values.oidc.authority }}
  {{- $_ = set $plain "CARDIOMESH_Access__OidcAudience" $values.oidc.audience }}
{{- end }}
{{- if $values.otlpEndpoint }}
  {{- $_ := set $plain "OTEL_EXPORTER_OTLP_ENDPOINT" $values.otlpEndpoint }}
{{- end }}
{{- if $values.tls.secretName }}
  {{- $_ := set $plain "CARDIOMESH_Tls__Certificate" "/tls/tls.crt" }}
  {{- $_ = set $plain "CARDIOMESH_Tls__Key" "/tls/tls.key" }}
  {{- if $values.tls.trustCa }}
    {{- $_ = set $plain "SSL_CERT_FILE" "/tls/ca.crt" }}
  {{- end }}
{{- end }}
{{- if eq $role "silo" }}
  {{- $_ := set $plain "CARDIOMESH_Cluster__SiloPort" (int $values.ports.silo) }}
  {{- $_ = set $plain "CARDIOMESH_Cluster__ClientPort" (int $values.ports.siloClient) }}
- name: CARDIOMESH_Cluster__Address
  valueFrom:
    fieldRef: {fieldPath: status.podIP}
{{- end }}
{{- range $name, $key := $secrets }}
- name: CARDIOMESH_{{ $name }}
  valueFrom:
    secretKeyRef: {name: {{ $values.secretName | quote }}, key: {{ $key }}}
{{- end }}
{{- range $name, $value := $plain }}
- name: {{ $name }}
  {{- /* As JSON, because Helm would print a million as 1e+06. */}}
  value: {{ kindIs "string" $value | ternary $value (toJson $value) | quote }}
{{- end }}
{{- end }}
