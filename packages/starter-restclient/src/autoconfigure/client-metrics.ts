import type { Logger } from '@vernal/boot';
import type { MeterRegistry } from '@vernal/starter-actuator';
import { CallObserver, type Observation } from '../client/settings';

const OUTCOMES = ['UNKNOWN', 'INFORMATIONAL', 'SUCCESS', 'REDIRECTION', 'CLIENT_ERROR', 'SERVER_ERROR'];
const METHODS = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']);

/** Times calls under Spring Boot's name and labels. Each label has a bound. */
export class ClientMetrics extends CallObserver {
  readonly #seconds: ReturnType<MeterRegistry['histogram']>;
  readonly #seen = { uri: new Set<string>(), client_name: new Set<string>(), exception: new Set<string>() };
  #hasWarned = false;

  constructor(
    meters: MeterRegistry,
    private readonly maxTags: number,
    private readonly logger: Logger,
  ) {
    super();
    this.#seconds = meters.histogram({
      name: 'http_client_requests_seconds',
      help: 'The time taken by calls to other services.',
      labelNames: ['client_name', 'exception', 'method', 'outcome', 'status', 'uri'],
    });
  }

  onCall({ client, method, uri, status, error, durationMs }: Observation): void {
    const labels = {
      client_name: this.#bounded('client_name', client, 100),
      exception: error == null ? 'none' : this.#bounded('exception', error.constructor?.name || 'Error', 50),
      method: METHODS.has(method) ? method : 'UNKNOWN',
      outcome: OUTCOMES[Math.floor((status ?? 0) / 100)] ?? 'UNKNOWN',
      status: String(status ?? 'CLIENT_ERROR'),
      uri: uri === undefined ? 'none' : this.#bounded('uri', uri, this.maxTags),
    };
    if (labels.uri === 'OTHER' && !this.#hasWarned) {
      this.#hasWarned = true;
      this.logger.warn(
        `URIs after the first ${this.maxTags} are counted as OTHER. Pass ids as variables, as in uri('/books/{id}', id), ` +
          'or raise management.metrics.web.client.max-uri-tags.',
      );
    }
    this.#seconds.observe(labels, durationMs / 1000);
  }

  #bounded(label: 'uri' | 'client_name' | 'exception', value: string, most: number): string {
    const seen = this.#seen[label];
    if (seen.size < most) seen.add(value);
    return seen.has(value) ? value : 'OTHER';
  }
}
