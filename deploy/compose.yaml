# A whole cluster with its monitoring, on one machine. Put POSTGRES_PASSWORD, CLUSTER_KEY, ADMINISTRATOR_KEY and
# GRAFANA_PASSWORD in deploy/.env (openssl rand -hex 32 makes one), then: docker compose -f deploy/compose.yaml up --build
name: cardiomesh

x-role: &role
  image: cardiomesh:0.1.0
  # The gateway builds the image, once, for all the roles.
  pull_policy: never
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  depends_on:
    postgres: {condition: service_healthy}
    redis: {condition: service_started}
  environment:
    CARDIOMESH_Address: 0.0.0.0
    CARDIOMESH_Store__Postgres: Host=postgres;Database=cardiomesh;Username=cardiomesh;Password=${POSTGRES_PASSWORD:?}
    CARDIOMESH_Cluster__Redis: redis:6379
    CARDIOMESH_Cluster__Address: host
    CARDIOMESH_Cache__Redis: redis:6379
    CARDIOMESH_Access__ClusterKey: ${CLUSTER_KEY:?}
    CARDIOMESH_Access__AdministratorKey: ${ADMINISTRATOR_KEY:?}
    CARDIOMESH_Services__kinetics: http://kinetics:5050
    CARDIOMESH_Services__fir: http://fir:5050
    CARDIOMESH_Services__spectral: http://spectral:5050
    CARDIOMESH_Services__prediction: http://prediction:5050
    CARDIOMESH_Services__tilt: http://tilt:5050
    OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: http://collector:4317

services:
  gateway:
    <<: *role
    build: {context: .., dockerfile: deploy/Dockerfile}
    command: [serve, --role=gateway]
    ports: ["127.0.0.1:5050:5050", "127.0.0.1:5080:5080"]
  silo: {<<: *role, command: [serve, --role=silo], deploy: {replicas: 2}}
  kinetics: {<<: *role, command: [serve, --role=kinetics]}
  fir: {<<: *role, command: [serve, --role=fir]}
  spectral: {<<: *role, command: [serve, --role=spectral]}
  prediction: {<<: *role, command: [serve, --role=prediction]}
  tilt: {<<: *role, command: [serve, --role=tilt]}

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: cardiomesh
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    command: [postgres, -c, max_connections=200]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, cardiomesh]
      interval: 2s
      retries: 30
    volumes: ["postgres:/var/lib/postgresql/data"]
  redis:
    image: redis:7
    restart: unless-stopped
    # It holds the membership too, so it persists and evicts only cached results, which have a lifetime.
    command: [redis-server, --appendonly, "yes", --maxmemory, 256mb, --maxmemory-policy, volatile-lru]
    volumes: ["redis:/data"]

  collector:
    image: otel/opentelemetry-collector:0.114.0
    volumes: ["./collector.yaml:/etc/otelcol/config.yaml:ro"]
  jaeger:
    image: jaegertracing/all-in-one:1.63.0
    ports: ["127.0.0.1:16686:16686"]
  prometheus:
    image: prom/prometheus:v2.55.1
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./prometheus:/etc/prometheus:ro"]
  grafana:
    image: grafana/grafana:11.3.1
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?}
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./grafana/datasources.yaml:/etc/grafana/provisioning/datasources/cardiomesh.yaml:ro
      - ./grafana/dashboards.yaml:/etc/grafana/provisioning/dashboards/cardiomesh.yaml:ro
      - ./grafana/cardiomesh.json:/var/lib/grafana/dashboards/cardiomesh.json:ro

volumes:
  postgres:
  redis:
