import type { ConversionService } from '@vernal/boot';
import type { HandlerMethodArgumentResolver } from '../arguments/argument-resolver';
import type { HandlerInterceptor } from '../handling/interceptors';

type Texts = (string | readonly string[])[];

/** Spring's way to set the web layer up, for a `@Configuration` class. Each method may be async. */
export abstract class WebMvcConfigurer {
  addInterceptors?(registry: InterceptorRegistry): unknown;
  addCorsMappings?(registry: CorsRegistry): unknown;
  /** Push onto the list. These are asked before the resolvers that are beans. */
  addArgumentResolvers?(resolvers: HandlerMethodArgumentResolver[]): unknown;
  /** The service is the application's, so a converter also serves `@Value`. */
  addFormatters?(registry: ConversionService): unknown;
  addResourceHandlers?(registry: ResourceHandlerRegistry): unknown;
}

/** What `addInterceptors` is given. */
export interface InterceptorRegistry {
  addInterceptor(interceptor: HandlerInterceptor): InterceptorRegistration;
}

/** Says where an interceptor runs. By default that is where its own `pathPatterns` say, or else everywhere. */
export interface InterceptorRegistration {
  addPathPatterns(...patterns: Texts): this;
  excludePathPatterns(...patterns: Texts): this;
  /** Ranks it among the others and those that are beans. By default 0. */
  order(order: number): this;
}

/** What `addCorsMappings` is given. */
export interface CorsRegistry {
  /** By default it allows every origin and header, and GET, HEAD and POST. The first mapping that matches applies. */
  addMapping(pattern: string): CorsRegistration;
}

/** The CORS policy of some paths. */
export interface CorsRegistration {
  allowedOrigins(...origins: Texts): this;
  allowedOriginPatterns(...patterns: Texts): this;
  allowedMethods(...methods: Texts): this;
  allowedHeaders(...headers: Texts): this;
  exposedHeaders(...headers: Texts): this;
  allowCredentials(isAllowed: boolean): this;
  maxAge(seconds: number): this;
}

/** What `addResourceHandlers` is given. */
export interface ResourceHandlerRegistry {
  /** Each pattern ends in `/**`. */
  addResourceHandler(...patterns: Texts): ResourceHandlerRegistration;
}

/** The static files of some paths. */
export interface ResourceHandlerRegistration {
  addResourceLocations(...locations: Texts): this;
  setCachePeriod(seconds: number): this;
}
