# Web: REST controllers
# server.port: 8080
# spring.web.cors.allowed-origins: https://shop.example
# springdoc.api-docs.enabled: true
