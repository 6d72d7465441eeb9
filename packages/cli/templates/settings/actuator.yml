# Actuator: only health is served by default
# management.endpoints.web.exposure.include: health, info, metrics
# management.endpoint.health.show-details: always
# management.server.port: 8081
