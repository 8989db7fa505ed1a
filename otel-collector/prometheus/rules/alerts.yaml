# Every alert on a ratio or a percentile also asks for a least number of calls, so a quiet vendor raises none.
# `rate5m * 300` is the number of calls in five minutes.
groups:
  - name: apidepth-alerts
    interval: 30s
    rules:
      # The long window shows that it matters, the short one that it still goes on.
      # The rates are recorded every 15 s, so their sum times 15 is a number of calls.
      - alert: VendorErrorBudgetFastBurn
        expr: |
          sum_over_time(vendor:apidepth_errors:rate5m[1h]) / sum_over_time(vendor:apidepth_calls:rate5m[1h])
            > 14.4 * vendor:apidepth_error_budget:ratio
          and vendor:apidepth_errors:ratio_rate5m > 14.4 * vendor:apidepth_error_budget:ratio
          and sum_over_time(vendor:apidepth_errors:rate5m[1h]) * 15 >= 10
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.apidepth_vendor }} failed {{ $value | humanizePercentage }} of calls in the last hour'
          runbook: docs/runbook.md#vendorerrorbudgetfastburn

      - alert: VendorErrorBudgetSlowBurn
        expr: |
          sum_over_time(vendor:apidepth_errors:rate5m[6h]) / sum_over_time(vendor:apidepth_calls:rate5m[6h])
            > 6 * vendor:apidepth_error_budget:ratio
          and sum_over_time(vendor:apidepth_errors:rate5m[30m]) / sum_over_time(vendor:apidepth_calls:rate5m[30m])
            > 6 * vendor:apidepth_error_budget:ratio
          and sum_over_time(vendor:apidepth_errors:rate5m[6h]) * 15 >= 20
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.apidepth_vendor }} failed {{ $value | humanizePercentage }} of calls in the last six hours'
          runbook: docs/runbook.md#vendorerrorbudgetslowburn

      - alert: VendorEndpointSlow
        expr: |
          endpoint:apidepth_warm_seconds:p95_5m >= 2 * endpoint:apidepth_warm_seconds:usual_p95
          and endpoint:apidepth_warm_seconds:p95_5m - endpoint:apidepth_warm_seconds:usual_p95 > 0.05
          and endpoint:apidepth_warm_calls:rate5m * 300 >= 50
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: >-
            {{ $labels.apidepth_vendor }} {{ $labels.http_request_method }} {{ $labels.url_template }}
            has a p95 of {{ $value | humanizeDuration }}, at least twice its usual
          runbook: docs/runbook.md#vendorendpointslow

      - alert: VendorThrottling
        expr: |
          vendor:apidepth_throttled:rate5m / vendor:apidepth_calls:rate5m > 0.01
          and vendor:apidepth_throttled:rate5m * 300 >= 5
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.apidepth_vendor }} throttles {{ $value | humanizePercentage }} of calls'
          runbook: docs/runbook.md#vendorthrottling

      # One burst tilts the five-minute slope for under five minutes, so it never outlasts the `for`.
      - alert: VendorQuotaRunningOut
        expr: quota:apidepth_exhaustion_seconds:deriv5m < quota:apidepth_reset_seconds:min
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: >-
            {{ $labels.job }} runs out of {{ $labels.apidepth_vendor }} {{ $labels.apidepth_ratelimit_quota }}
            in {{ $value | humanizeDuration }}, before the quota resets
          runbook: docs/runbook.md#vendorquotarunningout

      - alert: VendorAuthFailures
        expr: |
          vendor:apidepth_auth_failures:ratio_rate5m > 0.05
          and vendor:apidepth_auth_failures:ratio_rate5m * vendor:apidepth_calls:rate5m * 300 >= 10
          unless vendor:apidepth_auth_failures:ratio_rate5m
            < clamp_max(3 * vendor:apidepth_auth_failures:usual_ratio, 0.9)
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.apidepth_vendor }} answers {{ $value | humanizePercentage }} of calls with 401 or 403'
          runbook: docs/runbook.md#vendorauthfailures

      # The window bridges the moments in which a breaker is half open.
      - alert: VendorCircuitOpen
        expr: |
          sum by (job, apidepth_vendor) (
            max_over_time(apidepth_circuit_state{apidepth_circuit_state="open"}[1m])
          ) > 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: 'The circuit to {{ $labels.apidepth_vendor }} is open on {{ $value }} instance(s) of {{ $labels.job }}'
          runbook: docs/runbook.md#vendorcircuitopen

      # The verdicts. An instance has a say from 20 calls in five minutes, and one instance alone gives none.
      - alert: VendorFailingEverywhere
        expr: |
          count by (apidepth_vendor) (
            instance:apidepth_errors:ratio_rate5m > 0.05 and instance:apidepth_calls:rate5m * 300 >= 20
          ) >= 2
          >= 0.8 * count by (apidepth_vendor) (instance:apidepth_calls:rate5m * 300 >= 20)
          and vendor:apidepth_errors:rate5m * 300 >= 10
        for: 3m
        labels: { severity: warning, verdict: vendor }
        annotations:
          summary: 'Calls to {{ $labels.apidepth_vendor }} fail across the fleet ({{ $value }} instances): it is the vendor'
          runbook: docs/runbook.md#vendorfailingeverywhere

      - alert: InstanceFailingAlone
        expr: |
          instance:apidepth_errors:ratio_rate5m > 0.05
          and instance:apidepth_errors:rate5m * 300 >= 5
          and instance:apidepth_calls:rate5m * 300 >= 20
          and on (apidepth_vendor)
            count by (apidepth_vendor) (
              instance:apidepth_errors:ratio_rate5m < 0.01 and instance:apidepth_calls:rate5m * 300 >= 20
            ) >= 0.5 * count by (apidepth_vendor) (instance:apidepth_calls:rate5m * 300 >= 20)
        for: 3m
        labels: { severity: warning, verdict: us }
        annotations:
          summary: >-
            {{ $labels.job }} {{ $labels.instance }} fails {{ $value | humanizePercentage }} of its calls to
            {{ $labels.apidepth_vendor }} while others succeed: it is us
          runbook: docs/runbook.md#instancefailingalone

      - alert: VendorSlowEverywhere
        expr: |
          count without (job, instance) (
            instance_endpoint:apidepth_warm_seconds:p95_5m
              >= ignoring (job, instance) group_left 2 * endpoint:apidepth_warm_seconds:usual_p95
          ) >= 2
          >= 0.8 * count without (job, instance) (instance_endpoint:apidepth_warm_seconds:p95_5m)
          and endpoint:apidepth_warm_seconds:p95_5m - endpoint:apidepth_warm_seconds:usual_p95 > 0.05
        for: 10m
        labels: { severity: warning, verdict: vendor }
        annotations:
          summary: >-
            {{ $labels.apidepth_vendor }} {{ $labels.http_request_method }} {{ $labels.url_template }}
            is slow across the fleet ({{ $value }} instances): it is the vendor
          runbook: docs/runbook.md#vendorsloweverywhere

      - alert: InstanceSlowAlone
        expr: |
          instance_endpoint:apidepth_warm_seconds:p95_to_fleet_median >= 2
          and instance_endpoint:apidepth_warm_seconds:p95_5m
            - ignoring (job, instance) group_left endpoint:apidepth_warm_seconds:fleet_median_p95_5m > 0.05
        for: 10m
        labels: { severity: warning, verdict: us }
        annotations:
          summary: >-
            {{ $labels.job }} {{ $labels.instance }} takes {{ $value | humanize }} times as long as the fleet for
            {{ $labels.apidepth_vendor }} {{ $labels.http_request_method }} {{ $labels.url_template }}: it is us
          runbook: docs/runbook.md#instanceslowalone

      # Without the Collector every vendor would look idle.
      - alert: CollectorDown
        expr: up{job="otel-collector"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: 'Prometheus cannot scrape the Collector at {{ $labels.instance }}'
          runbook: docs/runbook.md#collectordown
