# Leave this file out if the monitor posts to Alertmanager itself. Its checks have waited for evidence already, so these hold no longer.
groups:
  - name: msi-instruments
    rules:
      - alert: MsiCheckFiring
        expr: msi_firing_alerts > 0
        annotations:
          summary: "{{ $labels.check }} on {{ $labels.instrument }}"
          description: "The run page has the symptom, its likely causes and what to do."

      - alert: MsiTrendViolation
        expr: msi_trend_violation == 1
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.metric }} on {{ $labels.instrument }} is out of control"
          description: "The newest run of {{ $labels.method }} breaks a rule of its control chart."
