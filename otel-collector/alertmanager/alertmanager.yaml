# start.sh fills in @RECEIVER@ and @URL_FILE@ from ALERT_URL.
route:
  receiver: '@RECEIVER@'
  group_by: [apidepth_vendor]
  # The alerts of one outage fire up to 90 s apart. This gathers them into its first message.
  group_wait: 90s
  group_interval: 5m
  repeat_interval: 4h
  routes:
    # No vendor's outage, and so nothing to wait for.
    - matchers: [alertname=~"AiSpendingHigh|CollectorDown|WebhookHandlerFailing"]
      group_by: [alertname, apidepth_vendor]
      group_wait: 10s

# What follows from a fault that has been reported makes no further message.
inhibit_rules:
  - source_matchers: [alertname="VendorErrorBudgetFastBurn"]
    target_matchers:
      - alertname=~"VendorErrorBudgetSlowBurn|VendorEndpointSlow|VendorSlowEverywhere|VendorProbeFailing|VendorCircuitOpen"
    equal: [apidepth_vendor]
  - source_matchers: [alertname="VendorCircuitOpen"]
    target_matchers: [alertname=~"VendorErrorBudgetSlowBurn|VendorProbeFailing"]
    equal: [apidepth_vendor]
  - source_matchers: [alertname=~"VendorSlowEverywhere|InstanceSlowAlone"]
    target_matchers: [alertname="VendorEndpointSlow"]
    equal: [apidepth_vendor, http_request_method, url_template, apidepth_operation, gen_ai_request_model]
  - source_matchers: [alertname="InstanceStalled"]
    target_matchers: [alertname="InstanceSlowAlone"]
    equal: [apidepth_vendor, job, instance]
  - source_matchers: [alertname="InstanceStalled"]
    target_matchers: [alertname="VendorEndpointSlow"]
    equal: [apidepth_vendor]
  - source_matchers: [alertname="VendorQuotaRunningOut"]
    target_matchers: [alertname="VendorThrottling"]
    equal: [apidepth_vendor]

receivers:
  - name: nobody
  - name: webhook
    webhook_configs:
      - url_file: '@URL_FILE@'
  - name: slack
    slack_configs:
      - api_url_file: '@URL_FILE@'
        send_resolved: true
        title: '{{ or .GroupLabels.apidepth_vendor .GroupLabels.alertname }}: {{ .Status }}'
        # Slack reads <, > and & as markup, and a summary holds names that applications choose.
        text: |-
          {{ range .Alerts -}}
          {{ if eq .Status "resolved" }}Resolved: {{ end -}}
          {{ .Annotations.summary | reReplaceAll "&" "&amp;" | reReplaceAll "<" "&lt;" | reReplaceAll ">" "&gt;" }} (<{{ .Annotations.runbook_url }}|runbook>)
          {{ end }}
