image:
  # Build it from deploy/Dockerfile and push it where your cluster can pull it.
  repository: cardiomesh
  # Default: the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# An existing Secret with the keys `postgres` and `redis` (connection strings), `cluster-key` and `administrator-key`
# (32 characters or more each). The chart runs neither PostgreSQL nor Redis, and holds no secret itself.
secretName: cardiomesh

tls:
  # An existing kubernetes.io/tls Secret whose certificate names the gateway and each analysis Service. Default: no TLS.
  secretName: ""
  # Whether to trust the `ca.crt` in that Secret, for a private authority.
  trustCa: false

oidc:
  authority: ""
  audience: cardiomesh

# The OTLP endpoint of a collector, such as http://collector:4317. Default: no export.
otlpEndpoint: ""

# More variables for every role, such as CARDIOMESH_Access__RatePerKey.
env: {}

ports:
  grpc: 5050
  http: 5080
  silo: 11111
  siloClient: 30000

# `connections` is the most that one replica opens to PostgreSQL. With every analysis at its `maxReplicas` and one more
# replica of each role during an upgrade, these add up to 95, and PostgreSQL allows 97 by default. Raise its
# max_connections before you raise them or the replicas.
gateway:
  replicas: 2
  connections: 6
  serviceType: ClusterIP
  resources:
    requests: {cpu: 500m, memory: 512Mi}
    limits: {memory: 2Gi}

silo:
  replicas: 3
  connections: 8
  # No CPU limit: a throttled silo misses probes, and is evicted.
  resources:
    requests: {cpu: "1", memory: 1Gi}
    limits: {memory: 4Gi}

# Each of kinetics, fir, spectral, prediction and tilt.
analysis:
  minReplicas: 2
  maxReplicas: 8
  connections: 1
  targetCpuPercent: 70
  # A replica runs one analysis for each core of its limit.
  resources:
    requests: {cpu: 250m, memory: 256Mi}
    limits: {cpu: "2", memory: 2Gi}

networkPolicy:
  enabled: true
  # Peers that may reach the gateway. Default: any.
  clients: []
  # Peers that may scrape /metrics.
  scrapers:
    - namespaceSelector:
        matchLabels: {kubernetes.io/metadata.name: monitoring}
  # Peers outside this release that may call the analysis services directly. Default: none.
  analysisClients: []
