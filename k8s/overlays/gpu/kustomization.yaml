apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: evt
resources:
  - ../../base
  - gpu-worker.yaml
images:
  - name: evtcluster-cuda
    newTag: 0.2.0
