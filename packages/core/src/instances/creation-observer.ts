/** Told of each bean that the factory creates, for timings. */
export interface CreationObserver<Mark = unknown> {
  /** `parent` is what `begin` returned for the bean that asked for this one. */
  begin(name: string, type: string | undefined, parent: Mark | undefined): Mark;
  /** Its arguments are there, and its constructor or factory comes next. */
  supplied?(mark: Mark): void;
  beginSmartInitialization(name: string): Mark;
  end(mark: Mark, failure?: { readonly error: unknown }): void;
}
