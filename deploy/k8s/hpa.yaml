apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: spps
  labels:
    app.kubernetes.io/name: spps
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: spps
  # One pod serves while another is evicted.
  minReplicas: 2
  # A cap on cost, 20 cores; docs/operations.md shows how to choose it.
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        # Queues grow steeply above this, and the rest absorbs a burst while new pods start.
        target: {type: Utilization, averageUtilization: 60}
