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
export {
  cookieValue,
  httpReply,
  httpRequest,
  pathVariable,
  requestBody,
  requestHeader,
  requestParam,
  requestSignal,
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
} from './annotations/mappings';
export {
  CookieValue,
  PathVariable,
  Req,
  RequestBody,
  RequestHeader,
  RequestParam,
  RequestSignal,
  Res,
  type ParameterOptions,
} from './annotations/parameters';

export { HttpStatus } from './http/http-status';
export { ProblemDetail } from './http/problem-detail';
export { ResponseEntity, type ResponseHeaders } from './http/response-entity';
export {
  InvalidRequestError,
  ResponseStatusError,
  ResponseStatusError as ResponseStatusException,
  type FieldError,
} from './http/response-status-error';
export type { Schema } from './http/schema';

export { HandlerInterceptor } from './handling/interceptors';
export { CurrentRequest, RequestScope } from './handling/request-scope';
export { ServerSentEvent } from './handling/streams';
export type { HandlerMethod } from './routes/handler-method';
export { FastifyCustomizer } from './server/fastify-customizer';

export {
  RequestScopeAutoConfiguration,
  ServletApplicationType,
  WebMvcAutoConfiguration,
} from './web-auto-configuration';
