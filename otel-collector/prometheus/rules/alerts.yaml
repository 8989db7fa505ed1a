# Every alert on a ratio or a percentile also asks for a least number of calls, so a quiet vendor raises none.
# `rate5m * 300` is the number of calls in five minutes.
groups:
  - name: apidepth-alerts
    interval: 30s
    rules:
      # The long window shows that it matters, the short one that it still goes on.
      # The rates are recorded every 15 s, so their sum times 15 is a number of calls.
      # While no call is made the last figures stand, so a function that sleeps between runs keeps its alert.
      - alert: VendorErrorBudgetFastBurn
        expr: |
          sum_over_time(vendor:apidepth_errors:rate5m[1h]) / sum_over_time(vendor:apidepth_calls:rate5m[1h])
            > 14.4 * last_over_time(vendor:apidepth_error_budget:ratio[30m])
          and last_over_time(vendor:apidepth_errors:ratio_rate5m[15m])
            > 14.4 * last_over_time(vendor:apidepth_error_budget:ratio[30m])
          and sum_over_time(vendor:apidepth_errors:rate5m[1h]) * 15 >= 10
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.apidepth_vendor }} failed {{ $value | humanizePercentage }} of calls in the last hour'
          runbook: docs/runbook.md#vendorerrorbudgetfastburn
          runbook_url: '{{ $externalURL }}/user/runbook.md#vendorerrorbudgetfastburn'

      # An outage that has ended stays in the short window for 35 minutes, and is no news then.
      - alert: VendorErrorBudgetSlowBurn
        expr: |
          sum_over_time(vendor:apidepth_errors:rate5m[6h]) / sum_over_time(vendor:apidepth_calls:rate5m[6h])
            > 6 * last_over_time(vendor:apidepth_error_budget:ratio[30m])
          and sum_over_time(vendor:apidepth_errors:rate5m[30m]) / sum_over_time(vendor:apidepth_calls:rate5m[30m])
            > 6 * last_over_time(vendor:apidepth_error_budget:ratio[30m])
          and sum_over_time(vendor:apidepth_errors:rate5m[6h]) * 15 >= 20
          unless on (apidepth_vendor) (
            max_over_time(ALERTS{alertname="VendorErrorBudgetFastBurn", alertstate="firing"}[35m])
            unless ALERTS{alertname="VendorErrorBudgetFastBurn", alertstate="firing"}
          )
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.apidepth_vendor }} failed {{ $value | humanizePercentage }} of calls in the last six hours'
          runbook: docs/runbook.md#vendorerrorbudgetslowburn
          runbook_url: '{{ $externalURL }}/user/runbook.md#vendorerrorbudgetslowburn'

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
            {{- with $labels.apidepth_operation }} {{ . }}{{ end }}{{ with $labels.gen_ai_request_model }} {{ . }}{{ end }}
            has a p95 of {{ $value | humanizeDuration }}, at least twice its usual
          runbook: docs/runbook.md#vendorendpointslow
          runbook_url: '{{ $externalURL }}/user/runbook.md#vendorendpointslow'

      - alert: VendorThrottling
        expr: |
          vendor:apidepth_throttled:rate5m / vendor:apidepth_calls:rate5m > 0.01
          and vendor:apidepth_throttled:rate5m * 300 >= 5
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.apidepth_vendor }} throttles {{ $value | humanizePercentage }} of calls'
          runbook: docs/runbook.md#vendorthrottling
          runbook_url: '{{ $externalURL }}/user/runbook.md#vendorthrottling'

      # One burst tilts the five-minute slope for under five minutes, so it never outlasts the `for`.
      - alert: VendorQuotaRunningOut
        expr: quota:apidepth_exhaustion_seconds:deriv5m < quota:apidepth_reset_seconds:min
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: >-
            {{ $labels.job }} runs out of {{ $labels.apidepth_vendor }} {{ $labels.apidepth_ratelimit_quota }}
            {{- with $labels.gen_ai_request_model }} for {{ . }}{{ end }}
            in {{ $value | humanizeDuration }}, before the quota resets
          runbook: docs/runbook.md#vendorquotarunningout
          runbook_url: '{{ $externalURL }}/user/runbook.md#vendorquotarunningout'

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
          runbook_url: '{{ $externalURL }}/user/runbook.md#vendorauthfailures'

      # The window bridges the moments in which a breaker is half open. The last state of a process that has
      # exited is served for 150 s more, which the `for` outlasts by an export interval.
      - alert: VendorCircuitOpen
        expr: |
          sum by (job, apidepth_vendor) (
            max_over_time(apidepth_circuit_state{apidepth_circuit_state="open"}[1m])
            and apidepth_circuit_state
          ) > 0
        for: 3m30s
        labels: { severity: critical }
        annotations:
          summary: 'The circuit to {{ $labels.apidepth_vendor }} is open on {{ $value }} instance(s) of {{ $labels.job }}'
          runbook: docs/runbook.md#vendorcircuitopen
          runbook_url: '{{ $externalURL }}/user/runbook.md#vendorcircuitopen'

      - alert: VendorProbeFailing
        expr: probe:apidepth_up:max == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.apidepth_vendor }} gives a 5xx or no answer at {{ $labels.http_url }}'
          runbook: docs/runbook.md#vendorprobefailing
          runbook_url: '{{ $externalURL }}/user/runbook.md#vendorprobefailing'

      # The verdicts. An instance has a say from 20 calls in five minutes, and none against the vendor
      # where its own blocked event loop explains what it sees.
      - alert: VendorFailingEverywhere
        expr: |
          count by (apidepth_vendor) (
            instance:apidepth_errors:ratio_rate5m > 0.05 and instance:apidepth_calls:rate5m * 300 >= 20
            unless (
              instance:apidepth_timeouts:rate5m >= 0.5 * instance:apidepth_errors:rate5m
              and instance:apidepth_stalled:rate5m >= 0.5 * instance:apidepth_timeouts:rate5m
            )
          ) >= 2
          >= 0.8 * count by (apidepth_vendor) (instance:apidepth_calls:rate5m * 300 >= 20)
          and vendor:apidepth_errors:rate5m * 300 >= 10
        for: 3m
        labels: { severity: warning, verdict: vendor }
        annotations:
          summary: 'Calls to {{ $labels.apidepth_vendor }} fail across the fleet ({{ $value }} instances): it is the vendor'
          runbook: docs/runbook.md#vendorfailingeverywhere
          runbook_url: '{{ $externalURL }}/user/runbook.md#vendorfailingeverywhere'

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
          runbook_url: '{{ $externalURL }}/user/runbook.md#instancefailingalone'

      - alert: VendorSlowEverywhere
        expr: |
          count without (job, instance) (
            instance_endpoint:apidepth_warm_seconds:p95_5m
              >= ignoring (job, instance) group_left 2 * endpoint:apidepth_warm_seconds:usual_p95
            unless on (job, instance, apidepth_vendor) instance:apidepth_stalled:ratio_rate5m > 0.05
          ) >= 2
          >= 0.8 * count without (job, instance) (instance_endpoint:apidepth_warm_seconds:p95_5m)
          and endpoint:apidepth_warm_seconds:p95_5m - endpoint:apidepth_warm_seconds:usual_p95 > 0.05
        for: 10m
        labels: { severity: warning, verdict: vendor }
        annotations:
          summary: >-
            {{ $labels.apidepth_vendor }} {{ $labels.http_request_method }} {{ $labels.url_template }}
            {{- with $labels.apidepth_operation }} {{ . }}{{ end }}{{ with $labels.gen_ai_request_model }} {{ . }}{{ end }}
            is slow across the fleet ({{ $value }} instances): it is the vendor
          runbook: docs/runbook.md#vendorsloweverywhere
          runbook_url: '{{ $externalURL }}/user/runbook.md#vendorsloweverywhere'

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
            {{ $labels.apidepth_vendor }} {{ $labels.http_request_method }} {{ $labels.url_template }}
            {{- with $labels.apidepth_operation }} {{ . }}{{ end }}{{ with $labels.gen_ai_request_model }} {{ . }}{{ end }}:
            it is us
          runbook: docs/runbook.md#instanceslowalone
          runbook_url: '{{ $externalURL }}/user/runbook.md#instanceslowalone'

      # Needs no other instance to compare with. Stalls that leave every endpoint quick do no harm.
      - alert: InstanceStalled
        expr: |
          instance:apidepth_stalled:ratio_rate5m > 0.05
          and instance:apidepth_stalled:rate5m * 300 >= 5
          and instance:apidepth_calls:rate5m * 300 >= 20
          unless max by (job, instance, apidepth_vendor) (instance_endpoint:apidepth_warm_seconds:p95_5m) < 0.1
        for: 5m
        labels: { severity: warning, verdict: us }
        annotations:
          summary: >-
            {{ $labels.job }} {{ $labels.instance }} holds up {{ $value | humanizePercentage }} of its calls to
            {{ $labels.apidepth_vendor }} with a blocked event loop: it is us
          runbook: docs/runbook.md#instancestalled
          runbook_url: '{{ $externalURL }}/user/runbook.md#instancestalled'

      # Anyone can send a request that is rightly refused, so refusals count only when they are nearly all,
      # and the vendor's webhooks were accepted in the last day.
      - alert: WebhookHandlerFailing
        expr: |
          service:apidepth_webhooks_failed:increase15m / service:apidepth_webhooks:increase15m > 0.05
          and service:apidepth_webhooks_failed:increase15m > 2.5
          or (
            service:apidepth_webhooks_refused:increase15m / service:apidepth_webhooks:increase15m > 0.9
            and service:apidepth_webhooks_refused:increase15m >= 10
            and on (job, apidepth_vendor)
              max_over_time(service:apidepth_webhooks:rate5m{apidepth_outcome="success"}[1d]) > 0
          )
        for: 2m
        labels: { severity: critical, verdict: us }
        annotations:
          summary: >-
            {{ $labels.job }} fails {{ $value | humanizePercentage }} of the webhooks from
            {{ $labels.apidepth_vendor }}: it is us
          runbook: docs/runbook.md#webhookhandlerfailing
          runbook_url: '{{ $externalURL }}/user/runbook.md#webhookhandlerfailing'

      # In US dollars. A service is judged once its cost has been known for a day and an hour, and so its daily peak.
      - alert: AiSpendingHigh
        expr: |
          service:apidepth_cost:increase1h > 5
          and service:apidepth_cost:increase1h > 4 * service:apidepth_cost:usual_peak1h
          and last_over_time(service:apidepth_cost:increase1h[13d] offset 25h)
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: >-
            {{ $labels.job }} spent an estimated ${{ printf "%.2f" $value }} on AI calls in the last hour,
            over four times its usual peak
            {{- range printf "round(service:apidepth_unpriced_calls:increase1h{job=%q}) > 0" $labels.job | query }},
            and {{ printf "%.0f" .Value }} more call(s) had no price{{ end }}
          runbook: docs/runbook.md#aispendinghigh
          runbook_url: '{{ $externalURL }}/user/runbook.md#aispendinghigh'

      # Without the Collector every vendor would look idle.
      - alert: CollectorDown
        expr: up{job="otel-collector"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: 'Prometheus cannot scrape the Collector at {{ $labels.instance }}'
          runbook: docs/runbook.md#collectordown
          runbook_url: '{{ $externalURL }}/user/runbook.md#collectordown'
