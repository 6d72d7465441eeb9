export { HttpHandler } from './http-handler';
export { ReactiveWebApplicationType, WebFluxAutoConfiguration } from './webflux-auto-configuration';
export { WebFilter } from './web-filter';
