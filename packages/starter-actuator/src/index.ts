export { ActuatorAutoConfiguration } from './actuator-auto-configuration';

export { DeleteOperation, Endpoint, EndpointAuthorizer, ReadOperation, WriteOperation } from './endpoint/endpoint';
export { InvalidEndpointRequestError, type OperationRequest } from './endpoint/endpoint';

export { Health, Status } from './health/health';
export { HealthIndicator } from './health/health-indicator';

export { InfoBuilder, InfoContributor } from './info/info-contributor';

export { inspectContext, type InspectOptions } from './inspector/inspect-context';
export type { Inspection } from './inspector/inspection';
export { renderInspector } from './inspector/render-inspector';

export { MeterRegistry } from './metrics/meter-registry';

export { ManagementServerFilter, type ManagementRequest } from './web/management-server-filter';
