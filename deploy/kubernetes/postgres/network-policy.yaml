# Out: DNS, PostgreSQL and PgBouncer. Add a "to" for your database to narrow it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: multikey-to-database
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: multikey
  policyTypes: [Egress]
  egress:
    - ports:
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
        - {port: 5432, protocol: TCP}
        - {port: 6432, protocol: TCP}
