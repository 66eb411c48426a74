# docs/operations.md says what to do about each.
groups:
  - name: cardiomesh
    rules:
      - alert: CardioMeshRoleDown
        # A role whose name no longer resolves has no target, and so no `up` that could be 0.
        expr: >
          up{job="cardiomesh"} == 0 or absent(cardiomesh_plan_pending)
          or absent(up{job="cardiomesh", role="gateway"})
          or absent(up{job="cardiomesh", role="silo"})
          or absent(up{job="cardiomesh", role="kinetics"})
          or absent(up{job="cardiomesh", role="fir"})
          or absent(up{job="cardiomesh", role="spectral"})
          or absent(up{job="cardiomesh", role="prediction"})
          or absent(up{job="cardiomesh", role="tilt"})
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "A process does not answer, or a role has none left."}
      - alert: CardioMeshStoreFailing
        expr: sum(rate(cardiomesh_store_failures_total[2m])) > 0
        for: 3m
        labels: {severity: critical}
        annotations: {summary: "The store is failing, so batches are not being acknowledged."}
      - alert: CardioMeshSlowAcknowledgements
        expr: histogram_quantile(0.99, sum by (le) (rate(cardiomesh_ingest_duration_seconds_bucket[5m]))) > 1
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "One batch in a hundred waits over a second."}
      - alert: CardioMeshBatchesRefused
        expr: sum by (reason) (rate(cardiomesh_ingest_batches_total{outcome="refused"}[5m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "A site's batches keep being refused: {{ $labels.reason }}."}
      - alert: CardioMeshAnalysesStuck
        expr: sum by (analysis) (rate(cardiomesh_plan_attempts_total{outcome="retried"}[2m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Due {{ $labels.analysis }} analyses keep being retried."}
      - alert: CardioMeshAnalysesBehind
        expr: max(min_over_time(cardiomesh_plan_pending[15m])) > 1000
        labels: {severity: warning}
        annotations: {summary: "Over 1,000 analyses have been waiting for a quarter of an hour."}
      - alert: CardioMeshCacheFailing
        expr: sum(rate(cardiomesh_cache_lookups_total{outcome="error"}[5m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Redis does not answer the analysis services."}
      - alert: CardioMeshKeyRateLimited
        expr: sum(rate(cardiomesh_access_rate_limited_total[5m])) > 0
        for: 30m
        labels: {severity: info}
        annotations: {summary: "A key has been at its rate limit for half an hour."}
