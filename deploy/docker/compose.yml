# A monitor, its broker, and what watches both. docs/install.md has the steps; make-secrets.sh comes first.
name: msi-monitor

x-common: &common
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local

services:
  monitor:
    <<: *common
    build:
      context: ../../artifacts/linux-x64
      dockerfile: ../../deploy/docker/Dockerfile
    init: true
    stop_grace_period: 45s
    environment:
      # The night's reports begin at 02:00 in this zone.
      TZ: ${TZ:-UTC}
    ports: ["${PAGES_ADDRESS:-127.0.0.1}:9574:9574"]
    secrets: [token, mqtt-password]
    volumes:
      - ./msi-monitor.toml:/etc/msi-monitor/msi-monitor.toml:ro
      - monitor:/var/lib/msi-monitor
      # A folder to watch, which msi-monitor.toml must list too:
      # - /mnt/timstof:/instruments/timstof:ro,rslave
    depends_on: [mosquitto]

  mosquitto:
    <<: *common
    image: eclipse-mosquitto:2.0
    user: "1883:1883"
    entrypoint: [sh, /mosquitto/config/start.sh]
    # The one port that is open to the network from the start, for the instruments' PCs.
    ports: ["${BROKER_ADDRESS:-0.0.0.0}:1883:1883"]
    secrets: [mqtt-users]
    volumes:
      - ./mosquitto:/mosquitto/config:ro
      - mosquitto:/mosquitto/data

  # Neither of these two asks for a password, so they stay on loopback.
  prometheus:
    <<: *common
    image: prom/prometheus:v3.5.0
    command: [--config.file=/etc/prometheus/prometheus.yml, --storage.tsdb.path=/prometheus, --storage.tsdb.retention.time=400d]
    ports: ["127.0.0.1:9090:9090"]
    secrets: [token]
    volumes:
      - ./prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ../prometheus:/etc/msi-rules:ro
      - prometheus:/prometheus

  alertmanager:
    <<: *common
    image: prom/alertmanager:v0.28.1
    command: [--config.file=/etc/alertmanager/alertmanager.yml, --storage.path=/alertmanager, --cluster.listen-address=]
    ports: ["127.0.0.1:9093:9093"]
    volumes:
      - ./alertmanager.yml:/etc/alertmanager/alertmanager.yml:ro
      - alertmanager:/alertmanager

  grafana:
    <<: *common
    image: grafana/grafana:12.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD__FILE: /run/secrets/grafana-password
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/msi-dashboards/fleet.json
    ports: ["${PAGES_ADDRESS:-127.0.0.1}:3000:3000"]
    secrets: [grafana-password]
    volumes:
      - ./grafana/datasources.yml:/etc/grafana/provisioning/datasources/msi-monitor.yml:ro
      - ./grafana/dashboards.yml:/etc/grafana/provisioning/dashboards/msi-monitor.yml:ro
      - ../../dashboards:/etc/msi-dashboards:ro
      - grafana:/var/lib/grafana

secrets:
  token:
    file: secrets/token.txt
  mqtt-password:
    file: secrets/mqtt/monitor.txt
  mqtt-users:
    file: secrets/mqtt-users.txt
  grafana-password:
    file: secrets/grafana-password.txt

volumes:
  monitor:
  mosquitto:
  prometheus:
  alertmanager:
  grafana:
