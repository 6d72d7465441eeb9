spring.datasource:
  url: 'sqlite::memory:'
