route:
  receiver: lab
  group_by: [alertname, instrument]
  # A laser that has stopped should not wait for company.
  group_wait: 5s

receivers:
  # Until this names a way to reach you, alerts show only on Alertmanager's page and the monitor's.
  - name: lab
    # email_configs:
    #   - to: core@lab.example
    #     from: msi@lab.example
    #     smarthost: mail.lab.example:587
    #     send_resolved: true
