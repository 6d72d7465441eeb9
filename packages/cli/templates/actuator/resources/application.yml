management.endpoints.web.exposure:
  include: health, info, metrics
