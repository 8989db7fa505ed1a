# Processes to scrape directly. Prometheus rereads this file when it changes. For example:
#
# - targets: ['checkout-1:9464', 'checkout-2:9464']
#   labels: { job: checkout }
[]
