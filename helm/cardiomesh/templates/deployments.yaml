{{- $scheme := empty .Values.tls.secretName | ternary "HTTP" "HTTPS" }}
{{- range $role := include "cardiomesh.roles" . | splitList " " }}
{{- $this := list $ $role }}
{{- $settings := get $.Values $role | default $.Values.analysis }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "cardiomesh.metadata" $this | nindent 2 }}
spec:
  {{- with $settings.replicas }}
  replicas: {{ . }}
  {{- end }}
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels:
      {{- include "cardiomesh.selector" $this | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "cardiomesh.selector" $this | nindent 8 }}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: {{ $.Values.ports.http | quote }}
        prometheus.io/scheme: {{ lower $scheme }}
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise set CARDIOMESH_ variables of its own for a release of that name.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      {{- with $.Values.image.pullSecrets }}
      imagePullSecrets:
        {{- range . }}
        - name: {{ . | quote }}
        {{- end }}
      {{- end }}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "cardiomesh.selector" $this | nindent 14 }}
      containers:
        - name: {{ $role }}
          image: "{{ $.Values.image.repository }}:{{ $.Values.image.tag | default $.Chart.AppVersion }}"
          imagePullPolicy: {{ $.Values.image.pullPolicy }}
          args:
            - serve
            - --role={{ $role }}
            - --address=0.0.0.0
            - --grpc-port={{ $.Values.ports.grpc }}
            - --http-port={{ $.Values.ports.http }}
          env:
            {{- include "cardiomesh.env" $this | trim | nindent 12 }}
          ports:
            - {name: grpc, containerPort: {{ $.Values.ports.grpc }}}
            - {name: http, containerPort: {{ $.Values.ports.http }}}
            {{- if eq $role "silo" }}
            - {name: silo, containerPort: {{ $.Values.ports.silo }}}
            - {name: silo-client, containerPort: {{ $.Values.ports.siloClient }}}
            {{- end }}
          # A gateway listens only once it has found a silo.
          startupProbe:
            httpGet: {path: /healthz/live, port: http, scheme: {{ $scheme }}}
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /healthz/live, port: http, scheme: {{ $scheme }}}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /healthz/ready, port: http, scheme: {{ $scheme }}}
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            {{- toYaml $settings.resources | nindent 12 }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            {{- if $.Values.tls.secretName }}
            - {name: tls, mountPath: /tls, readOnly: true}
            {{- end }}
      volumes:
        - {name: tmp, emptyDir: {}}
        {{- with $.Values.tls.secretName }}
        - {name: tls, secret: {secretName: {{ . | quote }}}}
        {{- end }}
{{- end }}
