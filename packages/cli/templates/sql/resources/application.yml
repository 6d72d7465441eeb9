spring.datasource:
  url: sqlite:data/project-name.db
