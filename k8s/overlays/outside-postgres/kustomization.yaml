# For a database that is run elsewhere: the secret's store URL points at it.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
patches:
  - target:
      name: evt-postgres
    patch: |-
      $patch: delete
      apiVersion: v1
      kind: Any
      metadata:
        name: evt-postgres
