/** How a package below boot keeps work that it detaches in its caller's trace. A plain context has none. */
export abstract class TraceBinder {
  /** Work that will run in the current trace, from wherever it is called. */
  abstract bind<T>(work: () => T): () => T;
}
