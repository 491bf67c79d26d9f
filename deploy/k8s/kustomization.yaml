apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - hpa.yaml
  - pdb.yaml
images:
  # Set newName to where you have pushed the image of deploy/Dockerfile.
  - name: spps
    newTag: latest
