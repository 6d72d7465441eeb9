spring:
  application:
    name: conduit
  datasource:
    url: sqlite:data/conduit.db # or postgres://user@host/name, with nothing else changed
    time-zone: UTC
  security.oauth2.resourceserver.jwt:
    secret-key: ${CONDUIT_SECRET} # openssl rand -hex 32
    time-to-live: 7d
  web.cors:
    allowed-origins: '*' # any RealWorld front end; a token is no cookie, so no other page can borrow it
    allowed-methods: GET, POST, PUT, DELETE

server:
  address: 127.0.0.1
  servlet.context-path: /api

springdoc.api-docs.enabled: true
