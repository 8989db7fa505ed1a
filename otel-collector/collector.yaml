# Needs the contrib distribution. The defaults of the variables suit docker-compose.yml.
extensions:
  health_check:
    endpoint: ${env:COLLECTOR_HEALTH_ENDPOINT:-0.0.0.0:13133}
  file_storage:
    directory: ${env:COLLECTOR_QUEUE_DIRECTORY:-/var/lib/otelcol}
    fsync: true
    # Gives back the disk that the queue took during an outage.
    compaction:
      on_rebound: true
      cleanup_on_start: true
      directory: ${env:COLLECTOR_QUEUE_DIRECTORY:-/var/lib/otelcol}

receivers:
  otlp:
    protocols:
      grpc:
        endpoint: ${env:COLLECTOR_OTLP_GRPC_ENDPOINT:-0.0.0.0:4317}
      http:
        endpoint: ${env:COLLECTOR_OTLP_HTTP_ENDPOINT:-0.0.0.0:4318}

# No batch processor: it acknowledges spans while they are only in memory. The queue batches instead.
processors:
  memory_limiter:
    check_interval: 1s
    limit_mib: ${env:COLLECTOR_MEMORY_LIMIT_MIB:-512}

  # The library exports none of this. A callHook or another span processor can add it.
  transform/strip:
    error_mode: ignore
    trace_statements:
      - context: span
        conditions:
          - span.attributes["apidepth.vendor"] != nil
        statements:
          - delete_matching_keys(span.attributes, "^http\\.(request|response)\\.header\\.")
          - delete_matching_keys(span.attributes, "^url\\.(query|fragment|original)$")
          - replace_pattern(span.attributes["url.full"], "(?s)[?#].*", "")
          - replace_pattern(span.attributes["http.url"], "(?s)[?#].*", "")
          - replace_pattern(span.attributes["http.target"], "(?s)[?#].*", "")
          - replace_pattern(span.attributes["url.full"], "://[^/]*@", "://")
          - replace_pattern(span.attributes["http.url"], "://[^/]*@", "://")

  transform/resource:
    error_mode: ignore
    trace_statements: &resource-statements
      - context: resource
        statements:
          # NodeSDK reports the command line, and people pass keys on it.
          - delete_matching_keys(resource.attributes, "^process\\.command_(args|line)$")
          # Without an instance, the processes of one service would overwrite each other's counters.
          - >-
            set(resource.attributes["service.instance.id"],
            Concat([resource.attributes["host.name"], resource.attributes["process.pid"]], ":"))
            where resource.attributes["service.instance.id"] == nil
            and resource.attributes["host.name"] != nil and resource.attributes["process.pid"] != nil
    metric_statements: *resource-statements

exporters:
  otlp_grpc/jaeger:
    endpoint: ${env:COLLECTOR_JAEGER_ENDPOINT:-jaeger:4317}
    tls:
      insecure: true
    timeout: 30s
    retry_on_failure:
      initial_interval: 1s
      max_interval: 10s
      max_elapsed_time: 0 # never give up
    sending_queue:
      storage: file_storage
      sizer: bytes
      queue_size: 1073741824 # when full, senders get a retryable error
      batch:
        min_size: 262144
        max_size: 2097152 # Jaeger refuses a message over 4 MiB

  prometheus:
    endpoint: ${env:COLLECTOR_PROMETHEUS_ENDPOINT:-0.0.0.0:8889}
    translation_strategy: UnderscoreEscapingWithSuffixes
    # Above the SDK's default export interval of 60 s, and below the `for` of the quota alert.
    metric_expiration: 150s

service:
  extensions: [health_check, file_storage]
  telemetry:
    metrics:
      level: none
  pipelines:
    traces:
      receivers: [otlp]
      processors: [memory_limiter, transform/strip, transform/resource]
      exporters: [otlp_grpc/jaeger]
    metrics:
      receivers: [otlp]
      processors: [memory_limiter, transform/resource]
      exporters: [prometheus]
