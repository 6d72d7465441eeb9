export { ConcurrencyLimit, InvocationRejectedError, Retryable } from '@vernal/aop';

export { RestClientAutoConfiguration } from './autoconfigure/auto-configuration';

export type { RequestSpec } from './client/request-spec';
export type { HttpEntity, ResponseSpec } from './client/response-spec';
export { RestClient, RestClientBuilder, RestClientCustomizer } from './client/rest-client';
export type { ClientHttpRequestInterceptor } from './client/settings';
export type { ClientHttpRequest } from './request/client-http-request';
export type { ClientHttpResponse } from './response/client-http-response';

export { HttpClientError, HttpServerError, InvalidResponseError, ResourceAccessError } from './errors/errors';
export { RestClientError, RestClientResponseError, RestClientTimeoutError, type ProblemDetails } from './errors/errors';

export { MockRestServiceServer } from './testing/mock-server';
