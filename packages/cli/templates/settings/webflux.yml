# WebFlux: Hono routers
# spring.webflux.base-path: /api
