# A busy replica opens up to 40 connections. Raise max_connections to match, or use PgBouncer.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: multikey
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: multikey
  minReplicas: 2
  maxReplicas: 6
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 150
