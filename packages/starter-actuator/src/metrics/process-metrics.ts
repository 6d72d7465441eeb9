import type { NodeGCPerformanceDetail, PerformanceEntry } from 'node:perf_hooks';
import type { Registry } from 'prom-client';
import type { MeterRegistry } from './meter-registry';

const SAMPLE_EVERY_MS = 20;

/**
 * prom-client's default metrics. `collectDefaultMetrics` starts a timer and an observer that nothing can stop, so
 * those two are made here, and only the collectors that hold nothing open are taken from it. Their paths are
 * private, so package.json pins the version.
 */
export class ProcessMetrics {
  readonly #stops: (() => void)[];

  constructor(meters: MeterRegistry) {
    const collectors = [
      require('prom-client/lib/metrics/processCpuTotal'),
      require('prom-client/lib/metrics/processStartTime'),
      require('prom-client/lib/metrics/osMemoryHeap'),
      require('prom-client/lib/metrics/processOpenFileDescriptors'),
      require('prom-client/lib/metrics/processMaxFileDescriptors'),
      require('prom-client/lib/metrics/processResources'),
      require('prom-client/lib/metrics/heapSizeAndUsed'),
      require('prom-client/lib/metrics/heapSpacesSizeAndUsed'),
      require('prom-client/lib/metrics/version'),
    ] as ((registry: Registry) => void)[];
    for (const register of collectors) register(meters.getPrometheusRegistry());
    this.#stops = [watchEventLoop(meters), watchGarbageCollection(meters)];
  }

  close(): void {
    for (const stop of this.#stops) stop();
  }
}

function perfHooks(): typeof import('node:perf_hooks') {
  return require('node:perf_hooks') as typeof import('node:perf_hooks');
}

function watchEventLoop(meters: MeterRegistry): () => void {
  const delays = perfHooks().monitorEventLoopDelay({ resolution: SAMPLE_EVERY_MS });
  const readings = {
    mean: () => delays.mean,
    p50: () => delays.percentile(50),
    p90: () => delays.percentile(90),
    p99: () => delays.percentile(99),
    max: () => delays.max,
  };
  const gauges = Object.entries(readings).map(([name, read]) => ({
    read,
    gauge: meters.gauge({
      name: `nodejs_eventloop_lag_${name}_seconds`,
      help: `How late the event loop ran since the last scrape (${name}).`,
      collect: () => {
        // The first of them to be collected reads for all. Node's figures include the interval itself.
        if (delays.count === 0) return;
        for (const each of gauges) each.gauge.set(Math.max(0, each.read() / 1e9 - SAMPLE_EVERY_MS / 1000));
        delays.reset();
      },
    }),
  }));
  delays.enable();
  return () => delays.disable();
}

function watchGarbageCollection(meters: MeterRegistry): () => void {
  const { constants, PerformanceObserver } = perfHooks();
  const kinds = {
    [constants.NODE_PERFORMANCE_GC_MAJOR]: 'major',
    [constants.NODE_PERFORMANCE_GC_MINOR]: 'minor',
    [constants.NODE_PERFORMANCE_GC_INCREMENTAL]: 'incremental',
    [constants.NODE_PERFORMANCE_GC_WEAKCB]: 'weakcb',
  };
  const pauses = meters.histogram({
    name: 'nodejs_gc_duration_seconds',
    help: 'The pauses of the garbage collector.',
    labelNames: ['kind'],
    buckets: [0.001, 0.01, 0.1, 1, 2, 5],
  });
  const observer = new PerformanceObserver((list) => {
    for (const { detail, duration } of list.getEntries() as (PerformanceEntry & {
      detail: NodeGCPerformanceDetail;
    })[]) {
      pauses.observe({ kind: kinds[detail.kind ?? -1] ?? 'other' }, duration / 1000);
    }
  });
  observer.observe({ entryTypes: ['gc'] });
  return () => observer.disconnect();
}
