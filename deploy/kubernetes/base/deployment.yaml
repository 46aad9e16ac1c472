apiVersion: apps/v1
kind: Deployment
metadata:
  name: multikey
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: multikey
  template:
    metadata:
      labels:
        app.kubernetes.io/name: multikey
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # The delay below, then up to 30 seconds for requests to finish.
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: multikey
          image: multikey:1.0.0
          ports:
            - name: http
              containerPort: 8080
          env:
            # Serves on, with readiness down, until the pod has left the Service's endpoints.
            - name: QUARKUS_SHUTDOWN_DELAY
              value: 5s
            # An overlay that loses the tokens stops the pod, and does not open it to all.
            - name: MKSTORAGE_AUTH_REQUIRED
              value: "true"
            - name: MKSTORAGE_AUTH_TOKENS_ADMIN_SECRET_FILE
              value: /run/secrets/tokens/admin
            - name: MKSTORAGE_AUTH_TOKENS_ADMIN_READ
              value: "*"
            - name: MKSTORAGE_AUTH_TOKENS_ADMIN_WRITE
              value: "*"
            # For Prometheus. It may read no section.
            - name: MKSTORAGE_AUTH_TOKENS_METRICS_SECRET_FILE
              value: /run/secrets/tokens/metrics
          startupProbe:
            httpGet:
              path: /q/health/started
              port: http
            periodSeconds: 1
            failureThreshold: 120
          livenessProbe:
            httpGet:
              path: /q/health/live
              port: http
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet:
              path: /q/health/ready
              port: http
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 2
          resources:
            requests:
              cpu: 500m
              memory: 2Gi
            limits:
              cpu: "2"
              memory: 2Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: tmp
              mountPath: /tmp
            # Without subPath, so that a changed secret reaches the running pod.
            - name: tokens
              mountPath: /run/secrets/tokens
              readOnly: true
      volumes:
        # Imports wait here, and SQLite's driver unpacks its library here.
        - name: tmp
          emptyDir:
            sizeLimit: 20Gi
        - name: tokens
          secret:
            secretName: multikey-tokens
