export { Health, Status } from './health/health';
export { HealthIndicator } from './health/health-indicator';
