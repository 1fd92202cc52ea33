# Prometheus rules for every job with "portolan" in its name. The chart narrows that selector to its own release.
groups:
  - name: portolan
    rules:
      - alert: PortolanDown
        expr: max by (job) (up{job=~".*portolan.*"}) == 0 or absent(up{job=~".*portolan.*"})
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No replica of Portolan can be scraped.
          description: Look at the pods' events and logs. A wrong setting stops the proxy at start-up, and is named there.

      - alert: PortolanEndpointFailing
        expr: |
          sum by (job) (rate(http_server_request_duration_seconds_count{job=~".*portolan.*", http_route="/readyz", http_response_status_code="503"}[5m]))
            / sum by (job) (rate(http_server_request_duration_seconds_count{job=~".*portolan.*", http_route="/readyz"}[5m])) > 0.5
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Most readiness probes fail.
          description: The body of /readyz says what is wrong with the endpoint.

      - alert: PortolanRequestsFailing
        expr: |
          sum by (job) (rate(http_server_request_duration_seconds_count{job=~".*portolan.*", http_route!~"/healthz|/readyz|/metrics", http_response_status_code=~"5.."}[5m]))
            / sum by (job) (rate(http_server_request_duration_seconds_count{job=~".*portolan.*", http_route!~"/healthz|/readyz|/metrics"}[5m])) > 0.05
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: More than 5% of requests get a 5xx status.
          description: The metric portolan_problems_total tells the endpoint's failures from time-outs and overload.

      - alert: PortolanOverloaded
        expr: min_over_time(portolan_explorations_waiting{job=~".*portolan.*"}[5m]) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Explorations keep waiting for their turn on {{ $labels.instance }}.
          description: Add replicas, or raise max-explorations if the endpoint and the memory limit allow it.

      - alert: PortolanEvaluatedQueriesFailing
        expr: |
          sum by (job) (rate(portolan_query_duration_seconds_count{job=~".*portolan.*", outcome="failed"}[10m]))
            / sum by (job) (rate(portolan_query_duration_seconds_count{job=~".*portolan.*"}[10m])) > 0.25
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: More than 25% of the queries that Portolan evaluates fail.
          description: Each reply names the limit that was met. /sparql/explain shows which parts of a query go to the endpoint.

      - alert: PortolanCatalogBuildsFailing
        # A series that begins with a failure shows no increase, hence the second term.
        expr: |
          sum by (job, source) (
            increase(portolan_catalog_build_duration_seconds_count{job=~".*portolan.*", outcome="failed"}[1h]) > 0
            or (
              portolan_catalog_build_duration_seconds_count{job=~".*portolan.*", outcome="failed"}
              unless portolan_catalog_build_duration_seconds_count{job=~".*portolan.*", outcome="failed"} offset 1h
            )
          )
          unless on (job, source) max by (job, source) (portolan_catalog_ready{job=~".*portolan.*"}) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The catalogue of {{ $labels.source }} cannot be built.
          description: Search and the overview are slow without it. GET /catalog gives the error.

      - alert: PortolanMirrorUnusable
        expr: |
          max by (job, predicate) (portolan_mirror_age_seconds{job=~".*portolan.*"}) > 3600
            or max by (job, predicate) (portolan_mirror_triples{job=~".*portolan.*"}) == 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The mirror of {{ $labels.predicate }} is empty, or has not been renewed for an hour.
          description: The predicate is mistyped, or the log says why it cannot be read. Steps along the predicate go to the endpoint meanwhile.

      - alert: PortolanSourceFailing
        expr: |
          sum by (job, source) (rate(portolan_source_request_duration_seconds_count{job=~".*portolan.*", outcome=~"failed|throttled"}[5m]))
            / sum by (job, source) (rate(portolan_source_request_duration_seconds_count{job=~".*portolan.*"}[5m])) > 0.25
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: The source {{ $labels.source }} fails or throttles more than 25% of requests.
          description: Readiness does not depend on a named source. If it throttles, lower its crawl-rate.
