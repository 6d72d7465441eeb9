export { HttpHandler } from './http-handler';
export { stream, streamSSE, streamText } from './streaming';
export { ReactiveWebApplicationType, WebFluxAutoConfiguration } from './webflux-auto-configuration';
export { WebFilter } from './web-filter';
