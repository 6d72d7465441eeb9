spring:
  application:
    name: overdue-report
  main:
    banner-mode: off
    log-startup-info: false

report:
  grace: 2d
