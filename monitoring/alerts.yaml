# Prometheus rules for a cluster that is scraped as the job "evt". Every frontend reports the cluster's gauges, so those
# are taken by their maximum.
groups:
  - name: evtcluster-service
    rules:
      - alert: EvtSiloDown
        expr: up{job="evt"} == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has not answered a scrape for 5 minutes."
      - alert: EvtClusterUnreadable
        expr: absent(evt_queue_depth)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No frontend can read the cluster's state. Check the frontends and the database.
      - alert: EvtRequestsFailing
        expr: >-
          sum(rate(http_server_request_duration_seconds_count{job="evt", http_response_status_code=~"5.."}[5m]))
          / sum(rate(http_server_request_duration_seconds_count{job="evt"}[5m])) > 0.05
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: Over 5% of requests fail. The frontends' logs have the cause.
      - alert: EvtNoWorkers
        expr: max(evt_queue_depth) > 0 and max(sum by (instance) (evt_device_slots)) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Cells are waiting and there is no worker. Start one.
      - alert: EvtQueueStalled
        expr: max(evt_queue_depth) > 0 unless sum(increase(evt_cell_duration_seconds_count[15m])) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Cells are waiting and none has ended lately. The cluster's page says what each job waits for.
      - alert: EvtSchedulesLate
        expr: histogram_quantile(0.9, sum by (le) (increase(evt_schedule_lateness_seconds_bucket[1h]))) > 300
        labels: {severity: warning}
        annotations:
          summary: Over a tenth of the last hour's scheduled runs began more than 5 minutes late.
  - name: evtcluster-portfolios
    rules:
      - alert: EvtLimitBreached
        expr: max by (portfolio) (evt_portfolio_alerts{kind="breach"}) > 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.portfolio }} is over a limit."
      - alert: EvtPortfolioNeedsAttention
        expr: max by (portfolio, kind) (evt_portfolio_alerts{kind!="breach"}) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.portfolio }} has an open alert: {{ $labels.kind }}."
