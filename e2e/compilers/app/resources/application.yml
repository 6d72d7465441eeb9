spring.main.banner-mode: off
server.port: -1
shop:
  name: Corner
  max-items: 3
  timeout: 2s
  api-key: k1
  branches:
    - city: Oslo
