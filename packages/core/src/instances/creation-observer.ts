/** Told of each bean that the factory creates, for timings. */
export interface CreationObserver {
  /** `parent` is what `begin` returned for the bean that asked for this one. */
  begin(name: string, type: string | undefined, parent: CreationWatch | undefined): CreationWatch;
  beginSmartInitialization(name: string): CreationWatch;
}

export interface CreationWatch {
  /** Its arguments are there, and its constructor or factory comes next. */
  supplied(): void;
  end(failure?: { readonly error: unknown }): void;
}
