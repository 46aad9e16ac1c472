# In: this namespace, and those labelled multikey.io/client=true. Out: nothing.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: multikey
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: multikey
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector: {}
        - namespaceSelector:
            matchLabels:
              multikey.io/client: "true"
      ports:
        - port: http
