import type { Duration, Logger } from '@vernal/boot';
import type { Indicator } from './built-in-indicators';
import { Health } from './health';

/** Asks one indicator. It never fails, and callers that overlap share one question. */
export class HealthCheck {
  #pending: Promise<Health> | undefined;
  #lastFailure: unknown;

  constructor(
    private readonly name: string,
    private readonly indicator: Indicator,
    private readonly timeout: Duration,
    private readonly logger: Logger,
  ) {}

  run(): Promise<Health> {
    return (this.#pending ??= this.#ask().finally(() => (this.#pending = undefined)));
  }

  async #ask(): Promise<Health> {
    const deadline = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_resolve, reject) => {
      if (this.timeout.toMillis() <= 0) return;
      const expire = (): void => {
        const error = Object.assign(new Error(`No answer within ${String(this.timeout)}`), { name: 'TimeoutError' });
        reject(error);
        deadline.abort(error);
      };
      timer = setTimeout(expire, Math.min(this.timeout.toMillis(), 2 ** 31 - 1)).unref();
    });
    try {
      const health = await Promise.race([this.indicator.health(deadline.signal), late]);
      if (typeof health?.status !== 'string') throw new TypeError('health() must return a Health, such as Health.up()');
      this.#lastFailure = undefined;
      return health;
    } catch (error) {
      const health = Health.down().withException(error);
      // Probes come every few seconds, and would fill the log with one failure.
      if (health.details.error !== this.#lastFailure) this.logger.warn(`The health check "${this.name}" failed`, error);
      this.#lastFailure = health.details.error;
      return health;
    } finally {
      clearTimeout(timer);
    }
  }
}
