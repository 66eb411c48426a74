global:
  scrape_interval: 15s
rule_files: [alerts.yml]
scrape_configs:
  - job_name: cardiomesh
    dns_sd_configs:
      - names: [gateway, silo, kinetics, fir, spectral, prediction, tilt]
        type: A
        port: 5080
    relabel_configs:
      - source_labels: [__meta_dns_name]
        target_label: role
