import type { Logger } from '@vernal/boot';
import { Endpoint, ReadOperation, type OperationRequest } from '../endpoint/endpoint';
import type { MeterRegistry } from './meter-registry';

@Endpoint('prometheus')
export class PrometheusEndpoint {
  constructor(
    private readonly meters: MeterRegistry,
    private readonly logger: Logger,
  ) {}

  @ReadOperation()
  async scrape({ query }: OperationRequest): Promise<Response> {
    const registry = this.meters.getPrometheusRegistry();
    const wanted = query.getAll('includedNames').flatMap((names) => names.split(','));
    const names = registry.getMetricsAsArray().map(({ name }) => name);
    // In registry.metrics(), one gauge that cannot be read would cost all the others.
    const texts = names
      .filter((name) => wanted.length === 0 || wanted.includes(name))
      .map((name) =>
        registry.getSingleMetricAsString(name).then(
          (text) => `${text}\n`,
          (error: unknown) => this.logger.warn(`The metric ${name} could not be collected`, error),
        ),
      );
    const headers = { 'content-type': 'text/plain; version=0.0.4; charset=utf-8', 'cache-control': 'no-store' };
    return new Response((await Promise.all(texts)).join(''), { headers });
  }
}
