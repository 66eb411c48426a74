# Run with: promtool test rules alerts.test.yml
rule_files: [alerts.yml]
tests:
  - interval: 1m
    input_series:
      - {series: cardiomesh_plan_pending, values: 0x20}
      - {series: 'up{job="cardiomesh", role="gateway"}', values: 1x20}
      - {series: 'up{job="cardiomesh", role="silo"}', values: 1x20}
      - {series: 'up{job="cardiomesh", role="kinetics"}', values: 1x20}
      - {series: 'up{job="cardiomesh", role="fir"}', values: 1x20}
      - {series: 'up{job="cardiomesh", role="spectral"}', values: 1x20}
      - {series: 'up{job="cardiomesh", role="prediction"}', values: 1x20}
      - {series: 'up{job="cardiomesh", role="tilt"}', values: 1x5 stale}
    alert_rule_test:
      - {alertname: CardioMeshRoleDown, eval_time: 5m, exp_alerts: []}
      - alertname: CardioMeshRoleDown
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: critical, job: cardiomesh, role: tilt}
            exp_annotations: {summary: "A process does not answer, or a role has none left."}
