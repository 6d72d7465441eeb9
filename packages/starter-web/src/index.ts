export type { FastifyInstance, FastifyReply, FastifyRequest, FastifyServerOptions } from 'fastify';

export {
  Controller,
  ControllerAdvice,
  ExceptionHandler,
  ResponseStatus,
  RestController,
  RestControllerAdvice,
  type ControllerAdviceOptions,
} from './annotations/controllers';
export { CrossOrigin, type CrossOriginOptions } from './annotations/cross-origin';
export {
  cookieValue,
  httpReply,
  httpRequest,
  modelAttribute,
  pathVariable,
  requestAttribute,
  requestBody,
  requestHeader,
  requestParam,
  requestPart,
  requestSignal,
  resolvedArgument,
} from './annotations/handler-arguments';
export type { ArgumentOptions, ArgumentType, HandlerArgument } from './annotations/handler-arguments';
export {
  DeleteMapping,
  GetMapping,
  PatchMapping,
  PostMapping,
  PutMapping,
  RequestMapping,
  RequestMethod,
  type MappingOptions,
  type OperationOptions,
  type ResponseDescription,
} from './annotations/mappings';
export {
  CookieValue,
  createArgument,
  ModelAttribute,
  PathVariable,
  Req,
  RequestAttribute,
  RequestBody,
  RequestHeader,
  RequestParam,
  RequestPart,
  RequestSignal,
  Res,
  type CustomArgument,
  type ParameterOptions,
} from './annotations/parameters';
export { WebSocketMapping, type WebSocketOptions } from './annotations/web-socket-mapping';

export { Download, type DownloadOptions } from './http/download';
export { HttpStatus } from './http/http-status';
export { MediaType } from './http/media-types';
export { MultipartFile } from './http/multipart-file';
export { ProblemDetail } from './http/problem-detail';
export { ResponseEntity, type ResponseHeaders } from './http/response-entity';
export {
  InvalidRequestError,
  ResponseStatusError,
  ResponseStatusError as ResponseStatusException,
  type FieldError,
} from './http/response-status-error';
export type { Schema } from './http/schema';

export { HandlerMethodArgumentResolver, type HandlerParameter } from './arguments/argument-resolver';
export {
  WebMvcConfigurer,
  type CorsRegistration,
  type CorsRegistry,
  type InterceptorRegistration,
  type InterceptorRegistry,
  type ResourceHandlerRegistration,
  type ResourceHandlerRegistry,
} from './configuration/web-mvc-configurer';
export { HandlerInterceptor } from './handling/interceptors';
export { CurrentRequest, RequestScope } from './handling/request-scope';
export { ResponseBodyAdvice } from './handling/response-shaping';
export { ServerSentEvent } from './handling/streams';
export { OpenApiCustomizer, type DocumentedOperation, type OpenApiDocument } from './openapi/open-api-customizer';
export type { HandlerMethod } from './routes/handler-method';
export { FastifyCustomizer } from './server/fastify-customizer';
export { WebSocketHandler, type CloseStatus, type WebSocketSession } from './sockets/web-socket-handler';

export {
  RequestScopeAutoConfiguration,
  ServletApplicationType,
  WebMvcAutoConfiguration,
} from './web-auto-configuration';
