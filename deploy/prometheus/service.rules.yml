# The monitor itself, which cannot report these.
groups:
  - name: msi-service
    rules:
      - alert: MsiMonitorDown
        expr: up{job="msi-monitor"} == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "MsiMonitor on {{ $labels.instance }} does not answer"
          description: "No run is being checked, or Prometheus has the wrong token."

      - alert: MsiStoreDown
        expr: msi_store_up == 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "MsiMonitor on {{ $labels.instance }} cannot store results"
          description: "Runs are held up. Look for a full disk."

      - alert: MsiFeedDown
        expr: msi_feed_up == 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instrument }} is not being watched"
          description: "Its folder or its broker is out of reach."

      - alert: MsiMqttDown
        expr: msi_mqtt_up == 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "MsiMonitor on {{ $labels.instance }} takes no tiles over MQTT"
          description: "The broker is out of reach, or tiles cannot be stored."

      - alert: MsiReceiverDown
        expr: msi_receiver_up == 0 and msi_outbox_messages > 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "Alerts do not reach {{ $labels.receiver }}"
          description: "They wait in the outbox. The Alerts page gives the cause."

      - alert: MsiMessagesGivenUp
        expr: increase(msi_messages_given_up_total[1h]) > 0
        labels:
          severity: warning
        annotations:
          summary: "A message for {{ $labels.receiver }} was given up"
          description: "It was refused, or tried for too long. The log gives the cause."
