apiVersion: apps/v1
kind: Deployment
metadata:
  name: multikey
spec:
  replicas: 1
  # The old pod must let go of the file before the new one starts.
  strategy:
    type: Recreate
  template:
    spec:
      containers:
        - name: multikey
          env:
            - name: MKSTORAGE_STORAGE_URL
              value: jdbc:sqlite:data/multikey.db
          volumeMounts:
            - name: data
              mountPath: /srv/multikey/data
      volumes:
        - name: data
          persistentVolumeClaim:
            claimName: multikey-data
