global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - "*.rules.yml"

scrape_configs:
  # The rules look for this job name.
  - job_name: msi-monitor
    static_configs:
      - targets: ["127.0.0.1:9574"]
    # For a service with a token, and with HTTPS:
    # authorization:
    #   credentials_file: /etc/prometheus/msi-monitor-token.txt
    # scheme: https
    # tls_config:
    #   ca_file: /etc/prometheus/lab-ca.pem

# alerting:
#   alertmanagers:
#     - static_configs:
#         - targets: ["127.0.0.1:9093"]
