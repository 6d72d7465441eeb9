export interface ActivityObserver {
  /** For a queue that the process has had nothing to do with before. */
  firstSent?(queue: string): void;
  sent?(queue: string): void;
  attempted?(queue: string, outcome: string, millis: number): void;
}

/** What this process does with its queues, for health and metrics. */
export class QueueActivity {
  /** Those that it has sent to or listens to. */
  readonly queues = new Set<string>();
  readonly observers: ActivityObserver[] = [];

  sent(queue: string): void {
    if (!this.queues.has(queue)) for (const observer of this.observers) observer.firstSent?.(queue);
    this.queues.add(queue);
    for (const observer of this.observers) observer.sent?.(queue);
  }

  attempted(queue: string, outcome: string, millis: number): void {
    for (const observer of this.observers) observer.attempted?.(queue, outcome, millis);
  }
}

/** OpenTelemetry's names. */
export function spanAttributes(operation: 'send' | 'process', queue: string, id: string): Record<string, string> {
  return {
    'messaging.system': 'vernal',
    'messaging.operation.type': operation,
    'messaging.destination.name': queue,
    'messaging.message.id': id,
  };
}
