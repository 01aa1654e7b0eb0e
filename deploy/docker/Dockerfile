# The context is the self-contained build, so the image needs no .NET base image:
#   dotnet publish src/MsiMonitor -r linux-x64 --self-contained -o artifacts/linux-x64
#   docker build -t msi-monitor -f deploy/docker/Dockerfile artifacts/linux-x64
FROM debian:12-slim

RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates curl libssl3 libstdc++6 tzdata \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 9574 --user-group --home-dir /var/lib/msi-monitor --shell /usr/sbin/nologin msi-monitor \
    && install --directory --owner msi-monitor --group msi-monitor /var/lib/msi-monitor

COPY . /opt/msi-monitor
ENV PATH=/opt/msi-monitor:$PATH

USER 9574:9574
VOLUME /var/lib/msi-monitor
EXPOSE 9574
HEALTHCHECK --start-period=2m CMD ["curl", "--fail", "--silent", "--noproxy", "*", "http://127.0.0.1:9574/healthz"]
ENTRYPOINT ["msi-monitor"]
CMD ["serve", "--config", "/etc/msi-monitor/msi-monitor.toml", "--data", "/var/lib/msi-monitor"]
