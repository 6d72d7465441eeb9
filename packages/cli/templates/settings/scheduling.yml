# Scheduling: @Scheduled methods
# spring.task.scheduling.enabled: true
# spring.task.scheduling.lock-lease: 30s
