rule_files:
  - ../service.rules.yml

tests:
  - interval: 1m
    input_series:
      - series: up{job="msi-monitor",instance="pc"}
        values: 1 0 1 0x5
    alert_rule_test:
      - {alertname: MsiMonitorDown, eval_time: 4m, exp_alerts: []}
      - alertname: MsiMonitorDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {job: msi-monitor, instance: pc, severity: critical}
            exp_annotations:
              summary: "MsiMonitor on pc does not answer"
              description: "No run is being checked, or Prometheus has the wrong token."

  - interval: 1m
    input_series:
      - series: msi_store_up{instance="pc"}
        values: 1 0 1 0x5
    alert_rule_test:
      - {alertname: MsiStoreDown, eval_time: 3m, exp_alerts: []}
      - alertname: MsiStoreDown
        eval_time: 4m
        exp_alerts:
          - exp_labels: {instance: pc, severity: critical}
            exp_annotations:
              summary: "MsiMonitor on pc cannot store results"
              description: "Runs are held up. Look for a full disk."

  - interval: 1m
    input_series:
      - series: msi_feed_up{instrument="flex"}
        values: 1 0 1 0x9
    alert_rule_test:
      - {alertname: MsiFeedDown, eval_time: 7m, exp_alerts: []}
      - alertname: MsiFeedDown
        eval_time: 8m
        exp_alerts:
          - exp_labels: {instrument: flex, severity: warning}
            exp_annotations:
              summary: "flex is not being watched"
              description: "Its folder or its broker is out of reach."

  - interval: 1m
    input_series:
      - series: msi_mqtt_up{instance="pc"}
        values: 1 0 1 0x9
    alert_rule_test:
      - {alertname: MsiMqttDown, eval_time: 7m, exp_alerts: []}
      - alertname: MsiMqttDown
        eval_time: 8m
        exp_alerts:
          - exp_labels: {instance: pc, severity: warning}
            exp_annotations:
              summary: "MsiMonitor on pc takes no tiles over MQTT"
              description: "The broker is out of reach, or tiles cannot be stored."

  - interval: 1m
    input_series:
      - series: msi_receiver_up{receiver="chat"}
        values: 0x20
      - series: msi_outbox_messages{receiver="chat"}
        values: 0 0 1x18
    alert_rule_test:
      - {alertname: MsiReceiverDown, eval_time: 11m, exp_alerts: []}
      - alertname: MsiReceiverDown
        eval_time: 12m
        exp_alerts:
          - exp_labels: {receiver: chat, severity: warning}
            exp_annotations:
              summary: "Alerts do not reach chat"
              description: "They wait in the outbox. The Alerts page gives the cause."

  - interval: 1m
    input_series:
      - series: msi_messages_given_up_total{receiver="chat"}
        values: 3 3 0 0 1 1
    alert_rule_test:
      - {alertname: MsiMessagesGivenUp, eval_time: 3m, exp_alerts: []}
      - alertname: MsiMessagesGivenUp
        eval_time: 4m
        exp_alerts:
          - exp_labels: {receiver: chat, severity: warning}
            exp_annotations:
              summary: "A message for chat was given up"
              description: "It was refused, or tried for too long. The log gives the cause."
