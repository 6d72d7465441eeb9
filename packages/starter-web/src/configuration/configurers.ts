import { Configuration, findAnnotation, VernalError, type ApplicationContext, type Logger } from '@vernal/boot';
import type { CrossOriginOptions } from '../annotations/cross-origin';
import { HandlerMethodArgumentResolver } from '../arguments/argument-resolver';
import { inOrder } from '../handling/beans';
import { INTERCEPTOR_METHODS, type RegisteredInterceptor } from '../handling/interceptors';
import { beanClasses, beansWith } from '../routes/route-table';
import {
  WebMvcConfigurer,
  type CorsRegistry,
  type InterceptorRegistry,
  type ResourceHandlerRegistry,
} from './web-mvc-configurer';
import type { CorsRegistration, InterceptorRegistration, ResourceHandlerRegistration } from './web-mvc-configurer';

export interface CorsMapping {
  readonly pattern: string;
  readonly options: CrossOriginOptions;
}

export interface ResourceMapping {
  readonly patterns: readonly string[];
  readonly locations: string[];
  cacheSeconds: number;
}

/** What the configurers have asked for. */
export interface WebSetup {
  readonly interceptors: RegisteredInterceptor[];
  readonly cors: CorsMapping[];
  readonly resolvers: HandlerMethodArgumentResolver[];
  readonly resources: ResourceMapping[];
}

const CALLED = [
  'addInterceptors',
  'addCorsMappings',
  'addArgumentResolvers',
  'addFormatters',
  'addResourceHandlers',
] as const;

const VIEWS = 'There are no views. Return a ResponseEntity with a location for a redirect.';
const CONVERTERS = 'Use a ResponseBodyAdvice, or add a content type parser in a FastifyCustomizer.';
const ERRORS = 'Use an @ExceptionHandler in a @RestControllerAdvice.';
const SCHEMAS = "Give @RequestBody a schema, or a class with class-validator's decorators.";

/** The rest of Spring's methods, each with what takes its place. */
const NOT_CALLED: Readonly<Record<string, string>> = {
  addErrorResponseInterceptors: ERRORS,
  addReturnValueHandlers: 'Use a ResponseBodyAdvice.',
  addViewControllers: VIEWS,
  configureApiVersioning: 'Tell the versions apart with "headers", "params" or "produces" in the mappings.',
  configureAsyncSupport: 'Set spring.mvc.async.request-timeout.',
  configureContentNegotiation: 'Give the mappings "produces".',
  configureDefaultServletHandling: 'Static files are served by default.',
  configureHandlerExceptionResolvers: ERRORS,
  configureMessageConverters: CONVERTERS,
  configurePathMatch: "Set server.servlet.context-path, or Fastify's routerOptions in a FastifyCustomizer.",
  configureViewResolvers: VIEWS,
  extendHandlerExceptionResolvers: ERRORS,
  extendMessageConverters: CONVERTERS,
  getMessageCodesResolver: SCHEMAS,
  getValidator: SCHEMAS,
};

/** The beans that have a method of Spring's `WebMvcConfigurer`. */
export function configurerNames(context: ApplicationContext): string[] {
  // This name alone is too common to tell by.
  const telling = [...CALLED, ...Object.keys(NOT_CALLED)].filter((method) => method !== 'getValidator');
  return [...new Set([...beansWith(context, ...telling), ...context.getBeanNamesForType(WebMvcConfigurer)])];
}

/** Calls the configurers in `@Order`, and warns of each method of theirs that is not called. */
export async function readConfigurers(context: ApplicationContext, logger: Logger): Promise<WebSetup> {
  const setup: WebSetup = { interceptors: [], cors: [], resolvers: [], resources: [] };
  const given = {
    addInterceptors: interceptorRegistry(setup),
    addCorsMappings: corsRegistry(setup),
    addArgumentResolvers: setup.resolvers,
    addFormatters: context.getBeanFactory().getConversionService(),
    addResourceHandlers: resourceRegistry(setup),
  };
  const names = configurerNames(context);
  const types = new Map(names.length > 0 ? beanClasses(context) : []);
  for (const name of await inOrder(context, names)) {
    const type = types.get(name)!;
    // The method of a mere component may be meant for something else, such as an HTTP client.
    const isConfigurer =
      context.isTypeMatch(name, WebMvcConfigurer) || findAnnotation(type, Configuration) !== undefined;
    const bean = (isConfigurer ? await context.getBeanAsync(name) : type.prototype) as Record<
      string,
      (given: object) => unknown
    >;
    const warn = (method: string, action: string): void =>
      logger.warn(`${type.name}.${method}() is not called. ${action}`);
    for (const [method, action] of Object.entries(NOT_CALLED)) if (method in bean) warn(method, action);
    for (const method of CALLED.filter((each) => typeof bean[each] === 'function')) {
      if (isConfigurer) await call(`${type.name}.${method}()`, () => bean[method]!(given[method]));
      else warn(method, 'If it sets the web layer up, put @Configuration() on the class, or extend WebMvcConfigurer.');
    }
  }
  const resolvers = new Set([
    ...beansWith(context, 'supportsParameter'),
    ...context.getBeanNamesForType(HandlerMethodArgumentResolver),
  ]);
  for (const name of await inOrder(context, [...resolvers])) setup.resolvers.push(await context.getBeanAsync(name));
  return setup;
}

async function call(name: string, work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (cause) {
    throw new VernalError({
      code: 'WEB_CONFIGURER_FAILED',
      description: `${name} failed: ${String((cause as Error | null)?.message ?? cause)}`,
      action: 'Correct the method. The types of WebMvcConfigurer show what each registry offers.',
      cause,
    });
  }
}

/** An object whose methods each do a step, and can be chained. */
function chain<T>(steps: Record<keyof T, (...given: never[]) => unknown>): T {
  const chained: Record<string, unknown> = {};
  for (const [name, step] of Object.entries<(...given: never[]) => unknown>(steps)) {
    chained[name] = (...given: never[][]) => {
      step(...given.flat());
      return chained;
    };
  }
  return chained as T;
}

function interceptorRegistry({ interceptors }: WebSetup): InterceptorRegistry {
  return {
    addInterceptor(interceptor) {
      if (!INTERCEPTOR_METHODS.some((method) => method in Object(interceptor))) {
        throw new TypeError(`addInterceptor() needs an instance with one of ${INTERCEPTOR_METHODS.join(', ')}.`);
      }
      const [pathPatterns, excludePathPatterns] = [
        [interceptor.pathPatterns ?? []].flat(),
        [interceptor.excludePathPatterns ?? []].flat(),
      ];
      const entry = { interceptor, order: 0, pathPatterns, excludePathPatterns };
      interceptors.push(entry);
      return chain<InterceptorRegistration>({
        addPathPatterns: (...patterns: string[]) => pathPatterns.push(...patterns),
        excludePathPatterns: (...patterns: string[]) => excludePathPatterns.push(...patterns),
        order: (order: number) => (entry.order = order),
      });
    },
  };
}

function corsRegistry({ cors }: WebSetup): CorsRegistry {
  return {
    addMapping(pattern) {
      const options: Record<string, unknown> = {};
      cors.push({ pattern, options });
      const list =
        (key: keyof CrossOriginOptions) =>
        (...items: string[]) =>
          (options[key] = items);
      return chain<CorsRegistration>({
        allowedOrigins: list('origins'),
        allowedOriginPatterns: list('originPatterns'),
        allowedMethods: list('methods'),
        allowedHeaders: list('allowedHeaders'),
        exposedHeaders: list('exposedHeaders'),
        allowCredentials: (isAllowed: boolean) => (options.allowCredentials = isAllowed),
        maxAge: (seconds: number) => (options.maxAge = seconds),
      });
    },
  };
}

function resourceRegistry({ resources }: WebSetup): ResourceHandlerRegistry {
  return {
    addResourceHandler(...given) {
      const mapping: ResourceMapping = { patterns: given.flat(), locations: [], cacheSeconds: 0 };
      resources.push(mapping);
      return chain<ResourceHandlerRegistration>({
        addResourceLocations: (...locations: string[]) => mapping.locations.push(...locations),
        setCachePeriod: (seconds: number) => (mapping.cacheSeconds = seconds),
      });
    },
  };
}
