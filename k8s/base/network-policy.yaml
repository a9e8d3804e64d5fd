apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: evt-silos
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/component: silo
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/component: silo
      ports:
        - port: 11111
    # The ingress controller and Prometheus.
    - from:
        - namespaceSelector:
            matchLabels:
              evtcluster/http: allowed
      ports:
        - port: 5080
    # Desks' own Orleans clients.
    - from:
        - namespaceSelector:
            matchLabels:
              evtcluster/gateway: allowed
      ports:
        - port: 30000
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: evt-postgres
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: evt-postgres
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/component: silo
      ports:
        - port: 5432
