# Example rules for Prometheus. They assume that the replicas are scraped as the job spps, and
# their thresholds are starting points. docs/operations.md says what to do about each.
groups:
  - name: spps
    rules:
      - alert: SppsDown
        expr: absent(up{job="spps"} == 1)
        for: 2m
        labels: {severity: page}
        annotations: {summary: No replica answers its scrape.}

      - alert: SppsRefusing
        expr: |
          sum(rate(spps_requests_total{outcome=~"queue_full|queue_timeout|buffers_full"}[5m]))
            / sum(rate(spps_requests_total{route=~"/eigenvalues.*|/characteristic"}[5m])) > 0.01
        for: 10m
        labels: {severity: page}
        annotations: {summary: More than 1% of the problems get a 429.}

      - alert: SppsQueueing
        expr: histogram_quantile(0.95, sum by (le) (rate(spps_queue_duration_seconds_bucket[5m]))) > 1
        for: 15m
        labels: {severity: ticket}
        annotations: {summary: One request in twenty waits over a second for a worker.}

      - alert: SppsTimeLimit
        expr: |
          sum(rate(spps_requests_total{outcome="time_limit"}[15m]))
            / sum(rate(spps_requests_total{route=~"/eigenvalues.*|/characteristic"}[15m])) > 0.01
        for: 30m
        labels: {severity: ticket}
        annotations: {summary: More than 1% of the problems run into the time limit.}

      - alert: SppsPanic
        expr: increase(spps_panics_total[15m]) > 0
        labels: {severity: ticket}
        annotations: {summary: "A worker of {{ $labels.instance }} met a bug."}

      - alert: SppsRestarting
        expr: changes(process_start_time_seconds{job="spps"}[30m]) > 2
        labels: {severity: ticket}
        annotations: {summary: "{{ $labels.instance }} keeps restarting."}
