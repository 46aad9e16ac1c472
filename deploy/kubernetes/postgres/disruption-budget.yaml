apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: multikey
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: multikey
