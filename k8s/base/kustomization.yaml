apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: evt
resources:
  - frontend.yaml
  - worker.yaml
  - postgres.yaml
  - network-policy.yaml
images:
  - name: evtcluster
    newTag: 0.2.0
