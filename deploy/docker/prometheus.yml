global:
  scrape_interval: 15s
  evaluation_interval: 15s

# Without instruments.rules.yml, since the monitor posts its own alerts to Alertmanager.
rule_files:
  - /etc/msi-rules/service.rules.yml

scrape_configs:
  - job_name: msi-monitor
    authorization:
      credentials_file: /run/secrets/token
    static_configs:
      - targets: ["monitor:9574"]

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]
