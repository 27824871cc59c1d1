# The service, two workers, Temporal and a telemetry viewer, on one host. See docs/how-to/use-a-cluster.md.
name: sablefish

x-sablefish: &sablefish
  build:
    context: ..
    dockerfile: docker/Dockerfile
  volumes:
    - store:/store
  depends_on:
    temporal:
      condition: service_healthy
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  service:
    <<: *sablefish
    command: [serve, --urls, "http://0.0.0.0:8080", --store, /store, --temporal, "temporal:7233"]
    environment:
      SABLEFISH_TOKEN: ${SABLEFISH_TOKEN:?Set SABLEFISH_TOKEN to a secret of at least 16 characters}
      OTEL_EXPORTER_OTLP_ENDPOINT: http://telemetry:18889
      OTEL_SERVICE_NAME: sablefish-service
    ports:
      - 127.0.0.1:8080:8080

  worker:
    <<: *sablefish
    command: [worker, --temporal, "temporal:7233"]
    environment:
      OTEL_EXPORTER_OTLP_ENDPOINT: http://telemetry:18889
      OTEL_SERVICE_NAME: sablefish-worker
    deploy:
      replicas: 2

  # It has no access control, so only its web page is published, and only to this host.
  temporal:
    image: temporalio/temporal:1.7.3
    command: [server, start-dev, --ip, 0.0.0.0, --db-filename, /home/temporal/temporal.db,
              --dynamic-config-value, frontend.enableServerVersionCheck=false]
    environment:
      TEMPORAL_VERSION_CHECK_DISABLED: "1"
    volumes:
      - temporal:/home/temporal
    healthcheck:
      test: [CMD, temporal, operator, cluster, health]
      interval: 5s
      retries: 20
    ports:
      - 127.0.0.1:8233:8233
    restart: unless-stopped

  # The Aspire dashboard, which prints its login link in its log.
  telemetry:
    image: mcr.microsoft.com/dotnet/aspire-dashboard:13.6
    ports:
      - 127.0.0.1:18888:18888
    restart: unless-stopped

volumes:
  store:
  temporal:
