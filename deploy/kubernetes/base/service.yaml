apiVersion: v1
kind: Service
metadata:
  name: multikey
spec:
  selector:
    app.kubernetes.io/name: multikey
  ports:
    - name: http
      port: 80
      targetPort: http
