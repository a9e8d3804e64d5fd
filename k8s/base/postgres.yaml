apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: evt-postgres
spec:
  serviceName: evt-postgres
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: evt-postgres
  template:
    metadata:
      labels:
        app.kubernetes.io/name: evt-postgres
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: postgres
          image: postgres:15
          args: [-c, max_connections=300]
          env:
            - name: POSTGRES_USER
              value: evt
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef:
                  name: evt
                  key: postgres-password
            - name: PGDATA
              value: /var/lib/postgresql/data/evt
          ports:
            - name: postgres
              containerPort: 5432
          readinessProbe:
            exec:
              command: [pg_isready, -h, 127.0.0.1, -U, evt]
            periodSeconds: 5
          resources:
            requests:
              cpu: 500m
              memory: 1Gi
            limits:
              memory: 4Gi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: data
              mountPath: /var/lib/postgresql/data
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 50Gi
---
apiVersion: v1
kind: Service
metadata:
  name: evt-postgres
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: evt-postgres
  ports:
    - name: postgres
      port: 5432
