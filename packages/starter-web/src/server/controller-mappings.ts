import { HttpEndpoint, LoggerFactory, RequestMappings } from '@vernal/boot';
import type {
  ApplicationContext,
  BeanFactoryPostProcessor,
  EmbeddedValueResolverAware,
  RequestMappingInfo,
} from '@vernal/boot';
import { nameOf } from '../routes/handler-method';
import { readRouteTable, type RouteTable } from '../routes/route-table';
import { endpointPattern } from './endpoints';

/** Reads the routes from the definitions, so that their mistakes are reported with the wiring errors. */
export class RouteReader implements BeanFactoryPostProcessor, EmbeddedValueResolverAware {
  #table: RouteTable | undefined;
  #values!: { resolveStringValue(text: string): string };

  constructor(private readonly context: ApplicationContext) {}

  setEmbeddedValueResolver(resolver: { resolveStringValue(text: string): string }): void {
    this.#values = resolver;
  }

  postProcessBeanFactory(): void {
    this.context.addStartupCheck(() => {
      const { problems, warnings } = this.getTable();
      for (const warning of warnings) this.context.getBean(LoggerFactory).getLogger('vernal.web').warn(warning);
      return problems;
    });
  }

  getTable(): RouteTable {
    return (this.#table ??= readRouteTable(this.context, (text) =>
      /[$#]\{/.test(text) ? this.#values.resolveStringValue(text) : text,
    ));
  }
}

export class ControllerMappings extends RequestMappings {
  constructor(
    private readonly context: ApplicationContext,
    private readonly reader: RouteReader,
  ) {
    super();
  }

  list(): RequestMappingInfo[] {
    const routes = this.reader.getTable().routes.filter(({ aliasOf }) => !aliasOf);
    const endpoints = [...this.context.getBeansOfType(HttpEndpoint).values()];
    return [
      ...routes.flatMap(({ methods, pattern, handler }) =>
        methods.map((method) => ({ method, path: pattern.text, handler: nameOf(handler) })),
      ),
      ...endpoints.map((endpoint) => ({
        method: '*',
        path: endpointPattern(endpoint),
        handler: `${endpoint.constructor.name}.fetch`,
      })),
    ];
  }
}
