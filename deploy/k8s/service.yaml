apiVersion: v1
kind: Service
metadata:
  name: spps
  labels:
    app.kubernetes.io/name: spps
spec:
  selector:
    app.kubernetes.io/name: spps
  ports:
    - name: http
      port: 80
      targetPort: http
