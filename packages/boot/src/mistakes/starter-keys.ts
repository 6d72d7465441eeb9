/**
 * What each starter reads, with `*` for one step of a name. An entry also stands for all keys below it. This only
 * chooses the advice for a key that nothing has read: a stale entry cannot keep a running application from warning.
 */
export const STARTER_KEYS: readonly { readonly starter: string; readonly isWeb?: boolean; readonly keys: string }[] = [
  {
    starter: '@vernal/starter-web',
    isWeb: true,
    keys: `server.port server.address server.shutdown server.ssl server.servlet.context-path server.request-timeout
      server.keep-alive-timeout server.max-http-request-header-size server.max-http-request-body-size
      server.trusted-proxies server.forward-headers-strategy server.accesslog.enabled spring.mvc.async.request-timeout
      spring.mvc.static-path-pattern spring.web.cors spring.web.resources.add-mappings
      spring.web.resources.static-locations spring.web.resources.cache.period springdoc.api-docs.enabled
      springdoc.api-docs.path springdoc.swagger-ui.enabled springdoc.swagger-ui.path server.max-json-depth
      server.compression spring.mvc.filter-responses spring.mvc.unknown-fields spring.servlet.multipart spring.websocket`,
  },
  { starter: '@vernal/starter-webflux', isWeb: true, keys: 'spring.webflux.base-path' },
  {
    starter: '@vernal/starter-sql',
    keys: `spring.datasource.enabled spring.datasource.url spring.datasource.username spring.datasource.password
      spring.datasource.hikari.maximum-pool-size spring.datasource.hikari.connection-timeout
      spring.datasource.hikari.idle-timeout spring.datasource.hikari.max-lifetime spring.datasource.hikari.schema
      spring.datasource.hikari.connection-init-sql spring.datasource.hikari.data-source-properties
      spring.datasource.time-zone spring.sql.init spring.flyway management.health.db.enabled`,
  },
  {
    starter: '@vernal/starter-security',
    keys: 'spring.security.user spring.security.oauth2.resourceserver.jwt management.endpoint.*.roles',
  },
  {
    starter: '@vernal/starter-restclient',
    keys: 'spring.http.clients spring.http.serviceclient management.metrics.web.client.max-uri-tags',
  },
  {
    starter: '@vernal/starter-redis',
    keys: 'spring.data.redis management.health.redis.enabled management.metrics.enable.redis',
  },
  {
    starter: '@vernal/starter-cache',
    keys: 'spring.cache management.health.cache.enabled management.metrics.enable.cache',
  },
  {
    starter: '@vernal/starter-typeorm',
    keys: `spring.jpa.hibernate.ddl-auto spring.jpa.show-sql spring.jpa.generate-ddl
      spring.jpa.defer-datasource-initialization`,
  },
  { starter: '@vernal/starter-queue', keys: 'spring.queue management.health.queue.enabled' },
  { starter: '@vernal/starter-scheduling', keys: 'spring.task.scheduling.enabled spring.task.scheduling.lock-lease' },
  {
    starter: '@vernal/starter-actuator',
    keys: `management.endpoints.web.exposure management.endpoints.web.base-path management.endpoints.web.path-mapping
      management.endpoints.web.discovery management.endpoints.access management.endpoints.enabled-by-default
      management.endpoint.*.access management.endpoint.*.enabled management.endpoint.*.show-values
      management.endpoint.health management.server management.health.*.enabled management.health.diskspace
      management.info.env management.info.build management.info.os management.info.process management.metrics.tags
      management.metrics.enable.http management.metrics.enable.process management.metrics.web.server.max-uri-tags
      management.prometheus.metrics.export.enabled management.defaults.metrics.export.enabled`,
  },
  {
    starter: '@vernal/aop',
    keys: 'spring.aop.auto spring.task.execution.simple.concurrency-limit spring.task.execution.pool.queue-capacity',
  },
];

/** What boot reads before there are beans, or only in some cases. */
export const BOOT_KEYS = `logging.level logging.group logging.file.name logging.file.path logging.structured.format
  spring.output.ansi.enabled spring.banner.location spring.application.name spring.config.import spring.config.activate
  spring.profiles.active spring.profiles.default spring.profiles.include spring.profiles.group
  spring.main.banner-mode spring.main.lazy-initialization spring.main.register-shutdown-hook
  spring.main.allow-bean-definition-overriding spring.main.allow-circular-references spring.lifecycle.shutdown-delay
  spring.lifecycle.shutdown-timeout spring.lifecycle.timeout-per-shutdown-phase management.tracing.enabled`;

/** The message source reads these when it is first used. */
export const MESSAGE_KEYS = `basename common-messages encoding cache-duration fallback-to-system-locale
  always-use-message-format use-code-as-default-message`
  .split(/\s+/)
  .map((name) => `spring.messages.${name}`);

/**
 * The variables that are Spring Boot's. `SERVER_NAME` or `LOGGING_URL` may be another program's, and Kubernetes sets
 * `…_SERVICE_HOST` and `…_PORT_80_TCP` for each service.
 */
export const SPRING_VARIABLE =
  /^(?!.*_(SERVICE_(HOST|PORT)|PORT_\d+_(TCP|UDP)))(SPRING(DOC)?_(?!PORT$)|SERVER_(SERVLET|SSL|TOMCAT|JETTY|UNDERTOW|NETTY|COMPRESSION|ERROR|HTTP2|FORWARD|MAX)|MANAGEMENT_(ENDPOINT|SERVER|HEALTH|INFO|METRICS|PROMETHEUS|TRACING|OTLP|SECURITY)|LOGGING_(CONFIG|FILE|PATTERN|LOGBACK|STRUCTURED|THRESHOLD|CHARSET))/;
