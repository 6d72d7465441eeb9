spring.datasource:
  url: sqlite:data/project-name.db
  time-zone: UTC
