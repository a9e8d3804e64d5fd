# promtool test rules monitoring/alerts.test.yaml
rule_files: [alerts.yaml]
evaluation_interval: 1m
tests:
  - name: A busy, healthy cluster raises nothing
    interval: 1m
    input_series:
      - {series: 'up{job="evt", instance="a"}', values: 1x60}
      - {series: 'evt_queue_depth{instance="a"}', values: 40x60}
      - {series: 'evt_device_slots{instance="a", kind="cpu"}', values: 2x60}
      - {series: 'evt_device_slots{instance="a", kind="gpu"}', values: 0x60}
      - {series: 'evt_cell_duration_seconds_count{instance="w"}', values: 0+5x60}
      - {series: 'evt_schedule_lateness_seconds_bucket{le="5"}', values: 0+1x60}
      - {series: 'evt_schedule_lateness_seconds_bucket{le="+Inf"}', values: 0+1x60}
      - {series: 'http_server_request_duration_seconds_count{job="evt", http_response_status_code="200"}', values: 0+99x60}
      - {series: 'http_server_request_duration_seconds_count{job="evt", http_response_status_code="503"}', values: 0+1x60}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 45m, exp_samples: []}
  - name: A cluster in trouble raises each alert once
    interval: 1m
    input_series:
      - {series: 'up{job="evt", instance="w"}', values: 0x60}
      - {series: 'evt_queue_depth{instance="a"}', values: 40x60}
      - {series: 'evt_device_slots{instance="a", kind="cpu"}', values: 0x60}
      - {series: 'evt_schedule_lateness_seconds_bucket{le="300"}', values: 0x60}
      - {series: 'evt_schedule_lateness_seconds_bucket{le="3600"}', values: 0+1x60}
      - {series: 'evt_schedule_lateness_seconds_bucket{le="+Inf"}', values: 0+1x60}
      - {series: 'http_server_request_duration_seconds_count{job="evt", http_response_status_code="503"}', values: 0+1x60}
      - {series: 'evt_portfolio_alerts{instance="a", portfolio="rates", kind="breach"}', values: 1x60}
      - {series: 'evt_portfolio_alerts{instance="b", portfolio="rates", kind="breach"}', values: 1x60}
      - {series: 'evt_portfolio_alerts{instance="a", portfolio="rates", kind="stale-data"}', values: 1x60}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 45m
        exp_samples:
          - {labels: '{alertname="EvtSiloDown"}', value: 1}
          - {labels: '{alertname="EvtRequestsFailing"}', value: 1}
          - {labels: '{alertname="EvtNoWorkers"}', value: 1}
          - {labels: '{alertname="EvtQueueStalled"}', value: 1}
          - {labels: '{alertname="EvtSchedulesLate"}', value: 1}
          - {labels: '{alertname="EvtLimitBreached"}', value: 1}
          - {labels: '{alertname="EvtPortfolioNeedsAttention"}', value: 1}
  - name: A store that no frontend can read
    interval: 1m
    input_series:
      - {series: 'up{job="evt", instance="a"}', values: 1x60}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="EvtClusterUnreadable"}', value: 1}
