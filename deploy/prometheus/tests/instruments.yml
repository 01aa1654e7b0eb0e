rule_files:
  - ../instruments.rules.yml

tests:
  - interval: 1m
    input_series:
      - series: msi_firing_alerts{instrument="flex",check="dropout",severity="critical"}
        values: _ _ 1 stale
    alert_rule_test:
      - {alertname: MsiCheckFiring, eval_time: 3m, exp_alerts: []}
      - alertname: MsiCheckFiring
        eval_time: 2m
        exp_alerts:
          - exp_labels: {instrument: flex, check: dropout, severity: critical}
            exp_annotations:
              summary: "dropout on flex"
              description: "The run page has the symptom, its likely causes and what to do."

  - interval: 1m
    input_series:
      - series: msi_trend_violation{instrument="flex",method="QC",metric="medianTic"}
        values: 0 0 1 1
    alert_rule_test:
      - {alertname: MsiTrendViolation, eval_time: 1m, exp_alerts: []}
      - alertname: MsiTrendViolation
        eval_time: 2m
        exp_alerts:
          - exp_labels: {instrument: flex, method: QC, metric: medianTic, severity: warning}
            exp_annotations:
              summary: "medianTic on flex is out of control"
              description: "The newest run of QC breaks a rule of its control chart."
