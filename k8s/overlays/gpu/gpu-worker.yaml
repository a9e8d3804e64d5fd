apiVersion: apps/v1
kind: Deployment
metadata:
  name: evt-gpu-worker
spec:
  replicas: 1
  strategy:
    rollingUpdate:
      maxSurge: 0
      maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: evt-gpu-worker
  template:
    metadata:
      labels:
        app.kubernetes.io/name: evt-gpu-worker
        app.kubernetes.io/component: silo
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile:
          type: RuntimeDefault
      tolerations:
        - key: nvidia.com/gpu
          operator: Exists
          effect: NoSchedule
      containers:
        - name: evt
          image: evtcluster-cuda
          args:
            - serve
            - --role=worker
            - --devices=cuda:0
            - --urls=http://0.0.0.0:5080
            - --advertise=$(POD_IP)
            - --silo-port=11111
            - --tls-cert=/etc/evt/tls/tls.crt
            - --tls-key=/etc/evt/tls/tls.key
            - --tls-ca=/etc/evt/tls/ca.crt
          env:
            - name: POD_IP
              valueFrom:
                fieldRef:
                  fieldPath: status.podIP
            - name: EVT_STORE
              valueFrom:
                secretKeyRef:
                  name: evt
                  key: store
          ports:
            - name: http
              containerPort: 5080
            - name: silo
              containerPort: 11111
          startupProbe:
            httpGet:
              path: /healthz
              port: http
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet:
              path: /readyz
              port: http
            periodSeconds: 5
            timeoutSeconds: 3
          resources:
            requests:
              cpu: "1"
              memory: 4Gi
            limits:
              memory: 8Gi
              nvidia.com/gpu: "1"
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: tls
              mountPath: /etc/evt/tls
              readOnly: true
            - name: scratch
              mountPath: /tmp
      volumes:
        - name: tls
          secret:
            secretName: evt-silo-tls
            defaultMode: 288 # 0440
        - name: scratch
          emptyDir: {}
