import {
  all,
  ApplicationContext,
  AutoConfiguration,
  Bean,
  ConditionalOnMissingBean,
  ConditionalOnWebApplication,
  EnableConfigurationProperties,
  HttpDispatcher,
  LoggerFactory,
  named,
  Primary,
  RequestMappings,
  Role,
  ServerProperties,
  WebServer,
  type WebApplicationTypeProvider,
} from '@vernal/boot';
import { UnservedBeans } from './configuration/unserved-beans';
import { RequestBeanScope } from './handling/request-scope';
import { ControllerMappings, RouteReader } from './server/controller-mappings';
import { FastifyApplication } from './server/fastify-application';
import { FastifyCustomizer } from './server/fastify-customizer';
import { InMemoryDispatcher } from './server/in-memory-dispatcher';
import {
  ApiDocsProperties,
  FastifyServerProperties,
  MultipartProperties,
  SwaggerUiProperties,
} from './server/web-properties';
import { WebMvcProperties, WebProperties, WebSocketProperties } from './server/web-properties';

/** Makes an application that has this starter a servlet application. The manifest names it. */
export class ServletApplicationType implements WebApplicationTypeProvider {
  getWebApplicationType(): 'servlet' {
    return 'servlet';
  }
}

/** Registers the scope `request` in every type of application, so that the same beans also start without a server. */
@AutoConfiguration({ proxyBeanMethods: false })
@Role('infrastructure')
export class RequestScopeAutoConfiguration {
  @Bean({ type: RequestBeanScope })
  @Role('infrastructure')
  static requestBeanScope(): RequestBeanScope {
    return new RequestBeanScope();
  }

  @Bean({ type: UnservedBeans, inject: [ApplicationContext] })
  @ConditionalOnWebApplication('reactive')
  @Role('infrastructure')
  static unservedBeans(context: ApplicationContext): UnservedBeans {
    return new UnservedBeans(context, (name) => context.isTypeMatch(name, FastifyCustomizer));
  }
}

// The server and the dispatcher fetch the application late, so that a customizer may inject either.
const listenerOf = (context: ApplicationContext) => async () =>
  (await context.getBeanAsync(FastifyApplication)).getListener();

/** Serves the controllers with Fastify. */
@AutoConfiguration({ proxyBeanMethods: false, after: RequestScopeAutoConfiguration })
@ConditionalOnWebApplication('servlet')
@EnableConfigurationProperties(
  ServerProperties,
  FastifyServerProperties,
  WebProperties,
  WebMvcProperties,
  MultipartProperties,
  WebSocketProperties,
  ApiDocsProperties,
  SwaggerUiProperties,
)
@Role('infrastructure')
export class WebMvcAutoConfiguration {
  @Bean({ type: RouteReader, inject: [ApplicationContext] })
  @Role('infrastructure')
  static routeReader(context: ApplicationContext): RouteReader {
    return new RouteReader(context);
  }

  @Bean({ type: WebServer, inject: [ApplicationContext, ServerProperties, RequestBeanScope] })
  @Primary
  @Role('infrastructure')
  webServer(context: ApplicationContext, properties: ServerProperties, scope: RequestBeanScope): WebServer {
    return new WebServer(context, properties, {
      listener: listenerOf(context),
      contextPath: properties.getContextPath(),
      stopping: () => context.getBean(FastifyApplication).closeWebSockets(),
      settled: () => scope.pending.settled(),
    });
  }

  @Bean({
    type: FastifyApplication,
    inject: [
      ApplicationContext,
      LoggerFactory,
      named('webServer', WebServer),
      RequestBeanScope,
      RouteReader,
      all(FastifyCustomizer),
    ],
  })
  @Role('infrastructure')
  fastifyApplication(
    context: ApplicationContext,
    loggers: LoggerFactory,
    webServer: WebServer,
    scope: RequestBeanScope,
    reader: RouteReader,
    customizers: FastifyCustomizer[],
  ): FastifyApplication {
    return new FastifyApplication({ context, loggers, webServer, scope, customizers, table: () => reader.getTable() });
  }

  @Bean({ type: HttpDispatcher, inject: [ApplicationContext] })
  @ConditionalOnMissingBean()
  @Role('infrastructure')
  httpDispatcher(context: ApplicationContext): HttpDispatcher {
    return new InMemoryDispatcher(listenerOf(context));
  }

  @Bean({ type: RequestMappings, inject: [ApplicationContext, RouteReader] })
  @ConditionalOnMissingBean()
  @Role('infrastructure')
  requestMappings(context: ApplicationContext, reader: RouteReader): RequestMappings {
    return new ControllerMappings(context, reader);
  }
}
