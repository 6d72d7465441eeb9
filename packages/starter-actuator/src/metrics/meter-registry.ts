import { VernalError } from '@vernal/boot';
import type * as Prom from 'prom-client';

type Options<Configuration> = Omit<Configuration, 'registers' | 'help'> & { readonly help?: string };
type Kind = 'Counter' | 'Gauge' | 'Histogram' | 'Summary';

/**
 * Makes the prom-client metrics of one context. Asking for a name again gives the same metric, and dots in a name
 * become underscores. prom-client is loaded with the first metric.
 */
export class MeterRegistry {
  #registry: Prom.Registry | undefined;
  readonly #made = new Map<string, { kind: Kind; labels: string; metric: object }>();

  /** `commonTags` label every sample. */
  constructor(private readonly commonTags: Readonly<Record<string, string>> = {}) {}

  counter<Label extends string = string>(
    options: string | Options<Prom.CounterConfiguration<Label>>,
  ): Prom.Counter<Label> {
    return this.#metric('Counter', options) as Prom.Counter<Label>;
  }

  gauge<Label extends string = string>(options: string | Options<Prom.GaugeConfiguration<Label>>): Prom.Gauge<Label> {
    return this.#metric('Gauge', options) as Prom.Gauge<Label>;
  }

  histogram<Label extends string = string>(
    options: string | Options<Prom.HistogramConfiguration<Label>>,
  ): Prom.Histogram<Label> {
    return this.#metric('Histogram', options) as Prom.Histogram<Label>;
  }

  summary<Label extends string = string>(
    options: string | Options<Prom.SummaryConfiguration<Label>>,
  ): Prom.Summary<Label> {
    return this.#metric('Summary', options) as Prom.Summary<Label>;
  }

  /** For a library that wants a prom-client registry. It is never the global one. */
  getPrometheusRegistry(): Prom.Registry {
    if (!this.#registry) {
      this.#registry = new (promClient().Registry)();
      // prom-client does not check these names, and Prometheus drops a whole scrape for one with a dash.
      const tags = Object.entries(this.commonTags).map(([name, value]) => [name.replace(/^(?=\d)|\W/g, '_'), value]);
      this.#registry.setDefaultLabels(Object.fromEntries(tags) as object);
    }
    return this.#registry;
  }

  #metric(kind: Kind, given: string | { name: string; help?: string; labelNames?: readonly string[] }): object {
    const options = typeof given === 'string' ? { name: given } : given;
    const name = options.name.replaceAll('.', '_');
    const labels = [...(options.labelNames ?? [])].sort().join(', ');
    const known = this.#made.get(name);
    if (known?.kind === kind && (typeof given === 'string' || known.labels === labels)) return known.metric;
    if (known) throw invalid(name, `it is already a ${known.kind.toLowerCase()} with the labels [${known.labels}]`);

    const Metric = promClient()[kind] as new (configuration: object) => object;
    try {
      const metric = new Metric({ help: name, ...options, name, registers: [this.getPrometheusRegistry()] });
      this.#made.set(name, { kind, labels, metric });
      return metric;
    } catch (cause) {
      throw invalid(name, (cause as Error).message, cause);
    }
  }
}

function promClient(): typeof Prom {
  return require('prom-client') as typeof Prom;
}

function invalid(name: string, reason: string, cause?: unknown): VernalError {
  return new VernalError({
    code: 'METRIC_INVALID',
    description: `The metric "${name}" cannot be registered: ${reason.replace(/\.$/, '')}.`,
    action: 'Give each metric a name of its own. Names and labels take letters, digits and underscores.',
    cause,
  });
}
