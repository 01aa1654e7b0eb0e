apiVersion: 1
providers:
  - name: MsiMonitor
    folder: MsiMonitor
    type: file
    options:
      path: /etc/msi-dashboards
