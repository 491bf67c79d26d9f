apiVersion: apps/v1
kind: Deployment
metadata:
  name: spps
  labels:
    app.kubernetes.io/name: spps
spec:
  # The number of replicas belongs to hpa.yaml.
  strategy:
    rollingUpdate:
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: spps
  template:
    metadata:
      labels:
        app.kubernetes.io/name: spps
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
    spec:
      # The pause (5 s) and the drain (10 s in the queue, 30 s of solving, 5 s of margin), and 10 s to spare.
      terminationGracePeriodSeconds: 60
      automountServiceAccountToken: false
      # A Service named spps would otherwise add SPPS_ variables of its own.
      enableServiceLinks: false
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: spps
      containers:
        - name: spps
          image: spps
          imagePullPolicy: IfNotPresent
          env:
            # Time for the Service to stop routing to a pod that is ending.
            - name: SPPS_SHUTDOWN_PAUSE
              value: 5s
            # Makes the collector work harder before the kernel would kill the pod.
            - name: GOMEMLIMIT
              value: 4480MiB
          ports:
            - name: http
              containerPort: 8080
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            # A pod that is throttled at its CPU limit is slow, not dead.
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            # A new pod gets traffic within 2 s.
            periodSeconds: 2
            timeoutSeconds: 2
          resources:
            # The number of workers follows the CPU limit. The memory holds the worst request on
            # each of them, and full budgets; docs/operations.md has the rule.
            requests: {cpu: "2", memory: 5Gi}
            limits: {cpu: "2", memory: 5Gi}
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
            seccompProfile: {type: RuntimeDefault}
