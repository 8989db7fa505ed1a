apiVersion: 1
providers:
  - name: apidepth
    type: file
    options:
      path: /etc/grafana/dashboards
