# Solves a job every night in one pod. It needs an image with a JRE and the release in /opt/mlp,
# a volume claim named mlp-results, and: kubectl create configmap mlp-job --from-file=job.toml
apiVersion: batch/v1
kind: CronJob
metadata:
  name: mlp-nightly
spec:
  schedule: "30 2 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 3
      podFailurePolicy:
        rules:
          # Bad input, or a result that is not ok: another attempt would end the same way.
          - action: FailJob
            onExitCodes: { containerName: mlp, operator: In, values: [2, 3] }
          # An eviction costs no attempt.
          - action: Ignore
            onPodConditions: [{ type: DisruptionTarget, status: "True" }]
      template:
        spec:
          restartPolicy: Never
          containers:
            - name: mlp
              image: mlp:0.1.0
              command: [/opt/mlp/submit/mlp, run, /job/job.toml, --out, "/results/$(RUN)"]
              env:
                # All pods of one night share the Job's name, so a new pod resumes.
                - name: RUN
                  valueFrom:
                    fieldRef:
                      fieldPath: metadata.labels['batch.kubernetes.io/job-name']
                # Left to itself, the JVM takes only a quarter of the memory limit for its heap.
                - { name: MLP_JAVA_OPTS, value: "-XX:MaxRAMPercentage=75" }
              resources:
                requests: { cpu: "8", memory: 4Gi }
                limits: { cpu: "8", memory: 4Gi }
              volumeMounts:
                - { name: job, mountPath: /job, readOnly: true }
                - { name: results, mountPath: /results }
          volumes:
            - name: job
              configMap: { name: mlp-job }
            - name: results
              persistentVolumeClaim: { claimName: mlp-results }
