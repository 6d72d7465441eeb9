import { HttpObserver, type HttpExchange, type Logger } from '@vernal/boot';
import type { Histogram } from 'prom-client';
import type { MeterRegistry } from './meter-registry';

const METHODS = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']);
const OUTCOMES = ['UNKNOWN', 'INFORMATIONAL', 'SUCCESS', 'REDIRECTION', 'CLIENT_ERROR', 'SERVER_ERROR'];
const MAX_EXCEPTIONS = 50;

/** Times requests under Spring Boot's name and labels. No label takes its value from a client, and each has a bound. */
export class RequestMetrics extends HttpObserver {
  readonly #seconds: Histogram;
  readonly #uri: (route: string) => string;
  readonly #exception = atMost(MAX_EXCEPTIONS);

  constructor(meters: MeterRegistry, maxUriTags: number, logger: Logger) {
    super();
    this.#seconds = meters.histogram({
      name: 'http_server_requests_seconds',
      help: 'The time taken to answer HTTP requests.',
      labelNames: ['exception', 'method', 'outcome', 'status', 'uri'],
    });
    this.#uri = atMost(maxUriTags, () =>
      logger.warn(
        `Routes after the first ${maxUriTags} are counted as OTHER. Raise management.metrics.web.server.max-uri-tags.`,
      ),
    );
  }

  onExchange({ method, route, status, durationMs, error }: HttpExchange): void {
    const labels = {
      exception: error == null ? 'none' : this.#exception(error.constructor?.name || 'Error'),
      method: METHODS.has(method) ? method : 'UNKNOWN',
      outcome: OUTCOMES[Math.floor(status / 100)] ?? 'UNKNOWN',
      status: String(status),
      uri: route === undefined ? (status === 404 ? 'NOT_FOUND' : 'UNKNOWN') : this.#uri(route),
    };
    this.#seconds.observe(labels, durationMs / 1000);
  }
}

/** Lets the first few values through, and turns the rest into `OTHER`. */
function atMost(limit: number, onFirstRefusal?: () => void): (value: string) => string {
  const seen = new Set<string>();
  let hasRefused = false;
  return (value) => {
    if (seen.size < limit) seen.add(value);
    if (seen.has(value)) return value;
    if (!hasRefused) onFirstRefusal?.();
    hasRefused = true;
    return 'OTHER';
  };
}
