# Three nodes. README.md says how to supply the image and the Secret "kmst".

# Gives each pod a name. Nodes must meet before they are ready, since readiness needs a leader.
apiVersion: v1
kind: Service
metadata:
  name: kmst-peers
  labels: {app.kubernetes.io/name: kmst}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: kmst}
  ports:
    - {name: gossip, port: 7461}
    - {name: gossip-udp, port: 7461, protocol: UDP}
    - {name: actors, port: 7462}
    - {name: raft, port: 7463}
---
# For clients. Any ready node passes calls on to the leader.
apiVersion: v1
kind: Service
metadata:
  name: kmst
  labels: {app.kubernetes.io/name: kmst}
spec:
  selector: {app.kubernetes.io/name: kmst}
  ports:
    - {name: client, port: 7460, targetPort: client}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: kmst
  labels: {app.kubernetes.io/name: kmst}
spec:
  # Any pod may be one of three voters, however many pods there are.
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: kmst}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: kmst
  labels: {app.kubernetes.io/name: kmst}
spec:
  replicas: 3
  serviceName: kmst-peers
  # The first pod cannot become ready alone.
  podManagementPolicy: Parallel
  # A voter is not ready while it lags. In a rolling update, it must stay ready this long before the next one stops.
  minReadySeconds: 15
  selector:
    matchLabels: {app.kubernetes.io/name: kmst}
  template:
    metadata:
      labels: {app.kubernetes.io/name: kmst}
    spec:
      # The Service "kmst" would add KMST_* variables, which is where flags are read from.
      enableServiceLinks: false
      automountServiceAccountToken: false
      # A node drains for up to 20 s.
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      affinity:
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels: {app.kubernetes.io/name: kmst}
      containers:
        - name: kmst
          image: kmst:local
          args:
            - node
            # A node resolves this name once. It must be the pod's full name, which the kubelet
            # puts in /etc/hosts with the present address; DNS may still have the last pod's.
            - --advertise=$(POD).$(PEERS)
            # Pods beyond these meet only through them, and so cannot found a second deployment.
            - --join=kmst-0.$(PEERS):7460,kmst-1.$(PEERS):7460,kmst-2.$(PEERS):7460
            - --expect=3
            - --log-format=json
          env:
            - name: POD
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - name: NAMESPACE
              valueFrom:
                fieldRef: {fieldPath: metadata.namespace}
            - name: PEERS
              value: kmst-peers.$(NAMESPACE).svc.cluster.local
          ports:
            - {name: client, containerPort: 7460}
            - {name: gossip, containerPort: 7461}
            - {name: gossip-udp, containerPort: 7461, protocol: UDP}
            - {name: actors, containerPort: 7462}
            - {name: raft, containerPort: 7463}
          # A node checks its data before it listens.
          startupProbe:
            httpGet: {path: /healthz, port: client}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 300
          livenessProbe:
            httpGet: {path: /healthz, port: client}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          # An election is shorter than three periods, so it does not empty the Service.
          readinessProbe:
            httpGet: {path: /readyz, port: client}
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 3
          resources:
            # The limit is the node's memory budget. Without one, the node would count on the whole
            # machine. The request is the same, so that the memory is there when a graph needs it.
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: keys, mountPath: /keys, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: keys
          secret:
            secretName: kmst
            items:
              - {key: kmst.secret, path: kmst.secret}
            # 0440: the file belongs to root and to fsGroup.
            defaultMode: 288
        - name: tmp
          emptyDir: {}
  volumeClaimTemplates:
    - metadata:
        name: data
        labels: {app.kubernetes.io/name: kmst}
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
