import { createRequire } from 'node:module';
import path from 'node:path';

// They are boot's dev dependencies.
const load = createRequire(path.join(__dirname, '../packages/boot/package.json'));

/** Starts the real SDK as an application would. `stop` takes it out of the process again. */
export function startSdk(registration: object = {}) {
  const api = load('@opentelemetry/api');
  const { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } = load('@opentelemetry/sdk-trace-node');
  const exporter = new InMemorySpanExporter();
  new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register(registration);
  return {
    api,
    spans: () => exporter.getFinishedSpans(),
    stop: () => [api.trace, api.context, api.propagation].forEach((part) => part.disable()),
  };
}
