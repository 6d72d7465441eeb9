import type { Health } from './health';

/**
 * A bean that reports on one component. Extend it or name it in `@Implements`. The component is called after the
 * bean, less the suffix: `dbHealthIndicator` reports `db`.
 */
export abstract class HealthIndicator {
  declare private readonly extendHealthIndicator: never;

  /** A failure counts as `DOWN`, and so does no answer by the timeout, at which `deadline` aborts. */
  abstract health(deadline: AbortSignal): Health | Promise<Health>;
}
