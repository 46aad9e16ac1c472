# Two or more replicas on a PostgreSQL that you run. Needs the secrets multikey-tokens and
# multikey-database; see docs/operations.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../base
  - autoscaler.yaml
  - disruption-budget.yaml
  - network-policy.yaml
patches:
  - path: deployment.yaml
