# One pod, with an SQLite file on a volume. Needs the secret multikey-tokens; see docs/operations.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../base
  - volume.yaml
patches:
  - path: deployment.yaml
