apiVersion: apps/v1
kind: Deployment
metadata:
  name: multikey
spec:
  strategy:
    rollingUpdate:
      maxUnavailable: 0
  template:
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: multikey
      containers:
        - name: multikey
          env:
            - name: MKSTORAGE_STORAGE_URL
              valueFrom:
                secretKeyRef:
                  name: multikey-database
                  key: url
            - name: MKSTORAGE_STORAGE_USERNAME
              valueFrom:
                secretKeyRef:
                  name: multikey-database
                  key: username
            - name: MKSTORAGE_STORAGE_PASSWORD_FILE
              value: /run/secrets/database/password
          volumeMounts:
            - name: database
              mountPath: /run/secrets/database
              readOnly: true
      volumes:
        - name: database
          secret:
            secretName: multikey-database
