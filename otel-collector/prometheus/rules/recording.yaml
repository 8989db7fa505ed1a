# An error is a call that the vendor or the network failed. A 4xx, a throttled call and an expected status are none.
# A count falls back to 0 while its calls are known. A ratio or a percentile of no calls is absent, never NaN.
# A "warm" call is one that did not wait for a new connection.
groups:
  # One group, because its rules read each other. The error-budget alerts depend on its interval.
  - name: apidepth-calls
    interval: 15s
    rules:
      # The series of a process that sleeps expires, and comes back with a higher count. rate() misses that step,
      # and the difference from the last count misses a restart, so the larger of the two is taken.
      - record: series:apidepth_calls:rate5m
        expr: |
          (
            last_over_time(apidepth_call_duration_seconds_count[5m])
            - last_over_time(apidepth_call_duration_seconds_count[1h] offset 5m)
          ) / 300 > (rate(apidepth_call_duration_seconds_count[5m]) or 0 * apidepth_call_duration_seconds_count)
          or rate(apidepth_call_duration_seconds_count[5m])
      - record: series:apidepth_tokens:rate5m
        expr: |
          (
            last_over_time(apidepth_tokens_total[5m])
            - last_over_time(apidepth_tokens_total[1h] offset 5m)
          ) / 300 > (rate(apidepth_tokens_total[5m]) or 0 * apidepth_tokens_total)
          or rate(apidepth_tokens_total[5m])
      - record: series:apidepth_cached_tokens:rate5m
        expr: |
          (
            last_over_time(apidepth_tokens_cached_total[5m])
            - last_over_time(apidepth_tokens_cached_total[1h] offset 5m)
          ) / 300 > (rate(apidepth_tokens_cached_total[5m]) or 0 * apidepth_tokens_cached_total)
          or rate(apidepth_tokens_cached_total[5m])
      - record: series:apidepth_cost:rate5m
        expr: |
          (
            last_over_time(apidepth_cost_total[5m])
            - last_over_time(apidepth_cost_total[1h] offset 5m)
          ) / 300 > (rate(apidepth_cost_total[5m]) or 0 * apidepth_cost_total)
          or rate(apidepth_cost_total[5m])
      - record: series:apidepth_unpriced_calls:rate5m
        expr: |
          (
            last_over_time(apidepth_call_unpriced_total[5m])
            - last_over_time(apidepth_call_unpriced_total[1h] offset 5m)
          ) / 300 > (rate(apidepth_call_unpriced_total[5m]) or 0 * apidepth_call_unpriced_total)
          or rate(apidepth_call_unpriced_total[5m])
      - record: series:apidepth_webhooks:rate5m
        expr: |
          (
            last_over_time(apidepth_webhook_duration_seconds_count[5m])
            - last_over_time(apidepth_webhook_duration_seconds_count[1h] offset 5m)
          ) / 300 > (rate(apidepth_webhook_duration_seconds_count[5m]) or 0 * apidepth_webhook_duration_seconds_count)
          or rate(apidepth_webhook_duration_seconds_count[5m])

      # Per endpoint, which is split by operation and model where calls have them
      - record: endpoint:apidepth_calls:rate5m
        expr: |
          sum by (apidepth_vendor, http_request_method, url_template, apidepth_operation, gen_ai_request_model) (
            series:apidepth_calls:rate5m
          )
      - record: endpoint:apidepth_errors:rate5m
        expr: |
          sum by (apidepth_vendor, http_request_method, url_template, apidepth_operation, gen_ai_request_model) (
            series:apidepth_calls:rate5m{apidepth_outcome=~"server_error|timeout|network_error", error_type!=""}
          )
          or 0 * endpoint:apidepth_calls:rate5m
      - record: endpoint:apidepth_errors:ratio_rate5m
        expr: endpoint:apidepth_errors:rate5m / (endpoint:apidepth_calls:rate5m > 0)
      - record: endpoint:apidepth_throttled:rate5m
        expr: |
          sum by (apidepth_vendor, http_request_method, url_template, apidepth_operation, gen_ai_request_model) (
            series:apidepth_calls:rate5m{apidepth_outcome="rate_limited"}
          )
          or 0 * endpoint:apidepth_calls:rate5m
      - record: endpoint:apidepth_cold_starts:ratio_rate5m
        expr: |
          (
            sum by (apidepth_vendor, http_request_method, url_template, apidepth_operation, gen_ai_request_model) (
              series:apidepth_calls:rate5m{apidepth_cold_start="true"}
            )
            or 0 * endpoint:apidepth_calls:rate5m
          ) / (endpoint:apidepth_calls:rate5m > 0)
      # Retries are counted without their method, operation and model.
      - record: endpoint:apidepth_retries:ratio_rate5m
        expr: |
          (
            sum by (apidepth_vendor, url_template) (rate(apidepth_call_retries_total[5m]))
            or 0 * sum by (apidepth_vendor, url_template) (endpoint:apidepth_calls:rate5m)
          ) / (sum by (apidepth_vendor, url_template) (endpoint:apidepth_calls:rate5m) > 0)
      - record: endpoint:apidepth_warm_calls:rate5m
        expr: |
          sum by (apidepth_vendor, http_request_method, url_template, apidepth_operation, gen_ai_request_model) (
            series:apidepth_calls:rate5m{apidepth_cold_start!="true"}
          )
      - record: endpoint_le:apidepth_warm_calls:rate5m
        expr: |
          sum by (apidepth_vendor, http_request_method, url_template, apidepth_operation, gen_ai_request_model, le) (
            rate(apidepth_call_duration_seconds_bucket{apidepth_cold_start!="true"}[5m])
          )
      - record: endpoint:apidepth_warm_seconds:p50_5m
        expr: histogram_quantile(0.50, endpoint_le:apidepth_warm_calls:rate5m) >= 0
      - record: endpoint:apidepth_warm_seconds:p95_5m
        expr: histogram_quantile(0.95, endpoint_le:apidepth_warm_calls:rate5m) >= 0
      - record: endpoint:apidepth_warm_seconds:p99_5m
        expr: histogram_quantile(0.99, endpoint_le:apidepth_warm_calls:rate5m) >= 0

      # Per vendor
      - record: vendor:apidepth_calls:rate5m
        expr: sum by (apidepth_vendor) (endpoint:apidepth_calls:rate5m)
      - record: vendor:apidepth_errors:rate5m
        expr: sum by (apidepth_vendor) (endpoint:apidepth_errors:rate5m)
      - record: vendor:apidepth_errors:ratio_rate5m
        expr: vendor:apidepth_errors:rate5m / (vendor:apidepth_calls:rate5m > 0)
      - record: vendor:apidepth_throttled:rate5m
        expr: sum by (apidepth_vendor) (endpoint:apidepth_throttled:rate5m)
      - record: vendor:apidepth_cold_starts:ratio_rate5m
        expr: |
          (
            sum by (apidepth_vendor) (
              series:apidepth_calls:rate5m{apidepth_cold_start="true"}
            )
            or 0 * vendor:apidepth_calls:rate5m
          ) / (vendor:apidepth_calls:rate5m > 0)
      - record: vendor:apidepth_auth_failures:ratio_rate5m
        expr: |
          (
            sum by (apidepth_vendor) (
              series:apidepth_calls:rate5m{apidepth_outcome="client_error", error_type=~"401|403"}
            )
            or 0 * vendor:apidepth_calls:rate5m
          ) / (vendor:apidepth_calls:rate5m > 0)
      - record: vendor:apidepth_retries:ratio_rate5m
        expr: |
          (
            sum by (apidepth_vendor) (rate(apidepth_call_retries_total[5m]))
            or 0 * vendor:apidepth_calls:rate5m
          ) / (vendor:apidepth_calls:rate5m > 0)
      - record: vendor:apidepth_warm_seconds:p50_5m
        expr: |
          histogram_quantile(0.50, sum by (apidepth_vendor, le) (endpoint_le:apidepth_warm_calls:rate5m)) >= 0
      - record: vendor:apidepth_warm_seconds:p95_5m
        expr: |
          histogram_quantile(0.95, sum by (apidepth_vendor, le) (endpoint_le:apidepth_warm_calls:rate5m)) >= 0
      - record: vendor:apidepth_warm_seconds:p99_5m
        expr: |
          histogram_quantile(0.99, sum by (apidepth_vendor, le) (endpoint_le:apidepth_warm_calls:rate5m)) >= 0
      # The share of calls that may fail: an objective of 99.9%.
      - record: vendor:apidepth_error_budget:ratio
        expr: 0.001 * group by (apidepth_vendor) (vendor:apidepth_calls:rate5m)

      # Per model
      - record: model:apidepth_tokens:rate5m
        expr: sum by (apidepth_vendor, gen_ai_request_model, gen_ai_token_type) (series:apidepth_tokens:rate5m)
      # Absent for a model whose replies say nothing of a cache.
      - record: model:apidepth_cached_tokens:ratio_rate5m
        expr: |
          sum by (apidepth_vendor, gen_ai_request_model) (series:apidepth_cached_tokens:rate5m)
          / ignoring (gen_ai_token_type) (model:apidepth_tokens:rate5m{gen_ai_token_type="input"} > 0)

      # Cost, in US dollars a second. It lacks the unpriced calls, and is absent where no call had a price.
      - record: model:apidepth_cost:rate5m
        expr: sum by (apidepth_vendor, gen_ai_request_model) (series:apidepth_cost:rate5m)
      - record: model:apidepth_unpriced_calls:rate5m
        expr: |
          sum by (apidepth_vendor, gen_ai_request_model) (series:apidepth_unpriced_calls:rate5m)
          or 0 * model:apidepth_cost:rate5m
      - record: vendor:apidepth_cost:rate5m
        expr: sum by (apidepth_vendor) (model:apidepth_cost:rate5m)
      - record: vendor:apidepth_unpriced_calls:rate5m
        expr: sum by (apidepth_vendor) (model:apidepth_unpriced_calls:rate5m)

      # Webhooks, per service. They are often few, so the alert counts them over a longer time.
      - record: service:apidepth_webhooks:rate5m
        expr: sum by (job, apidepth_vendor, apidepth_outcome) (series:apidepth_webhooks:rate5m)
      - record: service:apidepth_webhooks:increase15m
        expr: |
          15 * sum by (job, apidepth_vendor) (
            sum_over_time(service:apidepth_webhooks:rate5m[15m])
          )
      - record: service:apidepth_webhooks_failed:increase15m
        expr: |
          15 * sum by (job, apidepth_vendor) (
            sum_over_time(service:apidepth_webhooks:rate5m{apidepth_outcome=~"server_error|timeout|network_error"}[15m])
          )
      - record: service:apidepth_webhooks_refused:increase15m
        expr: |
          15 * sum by (job, apidepth_vendor) (
            sum_over_time(service:apidepth_webhooks:rate5m{apidepth_outcome=~"client_error|rate_limited"}[15m])
          )

      # Per instance
      - record: instance:apidepth_calls:rate5m
        expr: sum by (job, instance, apidepth_vendor) (series:apidepth_calls:rate5m)
      - record: instance:apidepth_errors:rate5m
        expr: |
          sum by (job, instance, apidepth_vendor) (
            series:apidepth_calls:rate5m{apidepth_outcome=~"server_error|timeout|network_error", error_type!=""}
          )
          or 0 * instance:apidepth_calls:rate5m
      - record: instance:apidepth_errors:ratio_rate5m
        expr: instance:apidepth_errors:rate5m / (instance:apidepth_calls:rate5m > 0)
      - record: instance:apidepth_timeouts:rate5m
        expr: sum by (job, instance, apidepth_vendor) (series:apidepth_calls:rate5m{apidepth_outcome="timeout"})
      # A stalled call spent over half of its time behind our own blocked event loop.
      - record: instance:apidepth_stalled:rate5m
        expr: |
          sum by (job, instance, apidepth_vendor) (rate(apidepth_call_stalled_total[5m]))
          or 0 * instance:apidepth_calls:rate5m
      - record: instance:apidepth_stalled:ratio_rate5m
        expr: instance:apidepth_stalled:rate5m / (instance:apidepth_calls:rate5m > 0)
      - record: instance_endpoint:apidepth_warm_calls:rate5m
        expr: |
          sum by (job, instance, apidepth_vendor, http_request_method, url_template, apidepth_operation, gen_ai_request_model) (
            series:apidepth_calls:rate5m{apidepth_cold_start!="true"}
          )
      # Compared by endpoint, so that an instance is not blamed for calling the slower ones.
      # Under 20 calls a p95 says too little to compare.
      - record: instance_endpoint:apidepth_warm_seconds:p95_5m
        expr: |
          histogram_quantile(0.95, sum by (job, instance, apidepth_vendor, http_request_method, url_template, apidepth_operation, gen_ai_request_model, le) (
            rate(apidepth_call_duration_seconds_bucket{apidepth_cold_start!="true"}[5m])
          )) >= 0
          and instance_endpoint:apidepth_warm_calls:rate5m * 300 >= 20
      - record: endpoint:apidepth_warm_seconds:fleet_median_p95_5m
        expr: |
          quantile by (apidepth_vendor, http_request_method, url_template, apidepth_operation, gen_ai_request_model) (
            0.5, instance_endpoint:apidepth_warm_seconds:p95_5m
          )
      - record: instance_endpoint:apidepth_warm_seconds:p95_to_fleet_median
        expr: |
          instance_endpoint:apidepth_warm_seconds:p95_5m
          / ignoring (job, instance) group_left endpoint:apidepth_warm_seconds:fleet_median_p95_5m

  # The instances of a service are taken to share a key. Each knows the quota as of its own last call,
  # so the lowest figure is the latest. A figure from before a reset counts only when there is no other.
  - name: apidepth-quotas
    interval: 15s
    rules:
      - record: quota:apidepth_limit:min
        expr: |
          min by (job, apidepth_vendor, apidepth_ratelimit_quota, apidepth_ratelimit_bucket, gen_ai_request_model) (
            apidepth_ratelimit_limit
          )
      - record: quota:apidepth_remaining:min
        expr: |
          min by (job, apidepth_vendor, apidepth_ratelimit_quota, apidepth_ratelimit_bucket, gen_ai_request_model) (
            apidepth_ratelimit_remaining unless apidepth_ratelimit_reset_seconds == 0
          )
          or min by (job, apidepth_vendor, apidepth_ratelimit_quota, apidepth_ratelimit_bucket, gen_ai_request_model) (
            apidepth_ratelimit_remaining
          )
      - record: quota:apidepth_reset_seconds:min
        expr: |
          min by (job, apidepth_vendor, apidepth_ratelimit_quota, apidepth_ratelimit_bucket, gen_ai_request_model) (
            apidepth_ratelimit_reset_seconds > 0
          )
          or min by (job, apidepth_vendor, apidepth_ratelimit_quota, apidepth_ratelimit_bucket, gen_ai_request_model) (
            apidepth_ratelimit_reset_seconds
          )
      # From the vendor's own figure, so tokens and other users of the key count too.
      # Absent while the quota is not falling.
      - record: quota:apidepth_exhaustion_seconds:deriv5m
        expr: |
          quota:apidepth_remaining:min == 0
          or quota:apidepth_remaining:min / (-deriv(quota:apidepth_remaining:min[5m]) > 0)

  # Any answer below 500 shows that the vendor is there, so a probe needs no key.
  - name: apidepth-probes
    interval: 15s
    rules:
      - record: probe:apidepth_up:max
        expr: max by (apidepth_vendor, http_url) (httpcheck_status{http_status_class=~"[234]xx"})

  # What is usual: the median of the last day, once there is an hour of it.
  - name: apidepth-baselines
    interval: 1m
    rules:
      - record: endpoint:apidepth_warm_seconds:usual_p95
        expr: |
          quantile_over_time(0.5, endpoint:apidepth_warm_seconds:p95_5m[1d])
          and count_over_time(endpoint:apidepth_warm_seconds:p95_5m[1d]) >= 240
      - record: vendor:apidepth_auth_failures:usual_ratio
        expr: |
          quantile_over_time(0.5, vendor:apidepth_auth_failures:ratio_rate5m[1d])
          and count_over_time(vendor:apidepth_auth_failures:ratio_rate5m[1d]) >= 240

  # Spending is judged by service, so that a move to another vendor or model is no news.
  - name: apidepth-spending
    interval: 1m
    rules:
      - record: service:apidepth_cost:increase1h
        expr: 60 * sum by (job) (sum_over_time(series:apidepth_cost:rate5m[1h:1m]))
      - record: service:apidepth_unpriced_calls:increase1h
        expr: 60 * sum by (job) (sum_over_time(series:apidepth_unpriced_calls:rate5m[1h:1m]))
      # An hour counts as usual only half a day later, so that a slow climb does not raise its own limit,
      # and only if no alert came within two hours of it, so that a runaway does not hide itself or the next one.
      - record: service:apidepth_cost:usual_increase1h
        expr: |
          service:apidepth_cost:increase1h offset 12h
          unless on (job) last_over_time(ALERTS{alertname="AiSpendingHigh"}[4h] offset 10h)
      # The costliest usual hour of two weeks. What was spent around this time a week ago counts despite an alert:
      # that is how a weekly job or a lasting rise becomes usual.
      - record: service:apidepth_cost:usual_peak1h
        expr: |
          max_over_time(service:apidepth_cost:increase1h[4h] offset 6d22h)
            > max_over_time(service:apidepth_cost:usual_increase1h[14d])
          or max_over_time(service:apidepth_cost:usual_increase1h[14d])
