import {
  ApplicationContext,
  AutoConfiguration,
  Bean,
  ConditionalOnMissingBean,
  ConditionalOnWebApplication,
  EnableConfigurationProperties,
  RequestMappings,
  Role,
  ServerProperties,
  WebServer,
  type WebApplicationTypeProvider,
} from '@vernal/boot';
import { HonoHandler } from './hono-handler';
import { HttpHandler } from './http-handler';
import { nodeListener, settled } from './node-listener';
import { mappingsOf } from './routers';
import { HonoServerProperties, WebFluxProperties } from './webflux-properties';

/** Makes an application a reactive web application, unless it also has starter-web. */
export class ReactiveWebApplicationType implements WebApplicationTypeProvider {
  getWebApplicationType(): 'reactive' {
    return 'reactive';
  }
}

/** Serves the beans that are Hono routers. */
@AutoConfiguration({ proxyBeanMethods: false })
@ConditionalOnWebApplication('reactive')
@EnableConfigurationProperties(ServerProperties, WebFluxProperties, HonoServerProperties)
export class WebFluxAutoConfiguration {
  @Bean({ type: HonoHandler, inject: [ApplicationContext, ServerProperties, WebFluxProperties, HonoServerProperties] })
  @ConditionalOnMissingBean(HttpHandler)
  @Role('infrastructure')
  httpHandler(
    context: ApplicationContext,
    server: ServerProperties,
    webflux: WebFluxProperties,
    body: HonoServerProperties,
  ): HonoHandler {
    return new HonoHandler(context, {
      basePath: webflux.getBasePath() || server.getContextPath(),
      bodyLimit: body.maxHttpRequestBodySize.toBytes(),
      maxJsonDepth: server.maxJsonDepth,
      compression: server.compression,
    });
  }

  @Bean({ type: RequestMappings, inject: [ApplicationContext] })
  @ConditionalOnMissingBean()
  @Role('infrastructure')
  requestMappings(context: ApplicationContext): RequestMappings {
    return { list: () => mappingsOf(context) };
  }

  @Bean({ type: WebServer, inject: [ApplicationContext, ServerProperties, WebFluxProperties, HttpHandler] })
  @ConditionalOnMissingBean()
  @Role('infrastructure')
  webServer(
    context: ApplicationContext,
    server: ServerProperties,
    webflux: WebFluxProperties,
    handler: HttpHandler,
  ): WebServer {
    const running = new Set<Promise<void>>();
    return new WebServer(context, server, {
      contextPath: webflux.getBasePath() || server.getContextPath(),
      listener: () => nodeListener(context, handler, running),
      settled: () => settled(running),
    });
  }
}
