apiVersion: 1
providers:
  - name: CardioMesh
    options: {path: /var/lib/grafana/dashboards}
