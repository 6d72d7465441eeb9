import { Endpoint, InvalidEndpointRequestError, ReadOperation, type OperationRequest } from '../endpoint/endpoint';
import type { MeterRegistry } from './meter-registry';

interface Sample {
  readonly value: number;
  readonly labels: Readonly<Record<string, string | number | undefined>>;
  readonly metricName?: string;
}

/** The metrics as JSON, for a person with curl. */
@Endpoint('metrics')
export class MetricsEndpoint {
  constructor(private readonly meters: MeterRegistry) {}

  @ReadOperation()
  listNames(): { names: string[] } {
    const metrics = this.meters.getPrometheusRegistry().getMetricsAsArray();
    return { names: metrics.map(({ name }) => name).sort() };
  }

  /** Micrometer's spelling finds a metric too: `http.server.requests`. */
  @ReadOperation('{requiredMetricName}')
  async metric({ selectors, query }: OperationRequest): Promise<object | undefined> {
    const asked = selectors.requiredMetricName!;
    const { names } = this.listNames();
    const spellings = ['', '_total', '_seconds', '_bytes'].map((suffix) => asked.replaceAll('.', '_') + suffix);
    const name = spellings.find((spelling) => names.includes(spelling));
    if (name === undefined) return undefined;

    const tags = new Map(query.getAll('tag').map(parseTag));
    const { help, type, values } = await this.meters.getPrometheusRegistry().getSingleMetric(name)!.get();
    const samples = (values as Sample[]).filter(({ labels }) =>
      [...tags].every(([tag, text]) => `${labels[tag]}` === text),
    );
    if (tags.size > 0 && samples.length === 0) return undefined;
    const baseUnit = /_(seconds|bytes)(_total)?$/.exec(name)?.[1];
    const measurements = measure(String(type), name, samples);
    return { name: asked, description: help, baseUnit, measurements, availableTags: tagsOf(samples, tags) };
  }
}

function parseTag(text: string): [name: string, value: string] {
  const colon = text.indexOf(':');
  if (colon < 1) throw new InvalidEndpointRequestError('Write each tag as name:value.');
  return [text.slice(0, colon), text.slice(colon + 1)];
}

function measure(type: string, name: string, samples: readonly Sample[]): { statistic: string; value: number }[] {
  const sum = (statistic: string, suffix = ''): { statistic: string; value: number } => {
    const own = samples.filter(({ metricName = name }) => metricName === name + suffix);
    return { statistic, value: own.reduce((total, { value }) => total + value, 0) };
  };
  if (type === 'counter' || type === 'gauge') return [sum(type === 'counter' ? 'COUNT' : 'VALUE')];
  return [sum('COUNT', '_count'), sum(name.endsWith('_seconds') ? 'TOTAL_TIME' : 'TOTAL', '_sum')];
}

function tagsOf(samples: readonly Sample[], chosen: ReadonlyMap<string, string>): object[] {
  const tags = new Map<string, Set<string>>();
  for (const [tag, value] of samples.flatMap(({ labels }) => Object.entries(labels))) {
    if (tag === 'le' || tag === 'quantile' || chosen.has(tag)) continue;
    tags.set(tag, (tags.get(tag) ?? new Set<string>()).add(String(value)));
  }
  return Array.from(tags, ([tag, values]) => ({ tag, values: [...values] }));
}
