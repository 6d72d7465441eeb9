/** An optional base for events. Any value can be published. */
export abstract class ApplicationEvent<Source = unknown> {
  /** In epoch milliseconds. */
  readonly timestamp: number = Date.now();

  constructor(readonly source: Source) {}

  getSource(): Source {
    return this.source;
  }

  getTimestamp(): number {
    return this.timestamp;
  }
}
