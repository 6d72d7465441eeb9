spring:
  application:
    name: bookshelf

server:
  address: 127.0.0.1 # this machine only, since the example has no login

library:
  loan-period: 21d
  max-loans: 3

springdoc:
  api-docs:
    enabled: true
