import { VernalError, type AbstractClass } from '@vernal/core';
import { isClass } from '@vernal/core/internal';
import { AnnotationMetadata } from '../annotations/annotation-metadata';
import { Conditional } from '../conditions/condition';
import type { ScanRequest } from '../scanning/component-scan';
import type { Components } from './components';
import type { ConfigurationParser } from './configuration-parser';
import type { ConfigurationReader } from './configuration-reader';
import type { KnownClass } from './known-class';

/** Turns the classes and folders that a context is given into bean definitions. */
export class ConfigurationClasses {
  /** Set after the last factory post-processor. Nothing would read a class that came later. */
  isFinished = false;
  /** A condition needs the finished environment, and a scan has to wait. What follows either queues up, to keep the order. */
  readonly #queued: (AnnotationMetadata | ScanRequest)[] = [];
  readonly #unparsed: KnownClass[] = [];

  constructor(
    private readonly components: Components,
    private readonly parser: ConfigurationParser,
    private readonly reader: ConfigurationReader,
  ) {}

  register(type: AbstractClass): void {
    if (!isClass(type)) throw notAClass(type);
    const metadata = new AnnotationMetadata(type);
    if (this.#queued.length > 0 || metadata.hasAnnotation(Conditional)) this.#queued.push(metadata);
    else this.#add(metadata);
  }

  scan(request: ScanRequest): void {
    this.#queued.push(request);
  }

  /** Registers what was queued. */
  async load(): Promise<void> {
    for (const source of this.#queued.splice(0)) {
      if (source instanceof AnnotationMetadata) this.#add(source);
      else for (const known of await this.parser.scan(source)) this.#unparsed.push(known);
    }
  }

  /** Reads every configuration class that has not been read, and those that reading them brings in. */
  async process(): Promise<void> {
    for (;;) {
      await this.load();
      const classes = [...this.#unparsed.splice(0), ...this.components.adoptNewDefinitions()];
      const parsed = await this.parser.parseAll(classes);
      if (parsed.length === 0) return;
      for (const known of parsed) {
        if (this.reader.read(known)) for (const register of known.registrars) await register();
      }
    }
  }

  #add(metadata: AnnotationMetadata): void {
    const known = this.components.add(metadata);
    if (known) this.#unparsed.push(known);
  }
}

function notAClass(given: unknown): VernalError {
  return new VernalError({
    code: 'BEAN_DEFINITION_INVALID',
    description: `Only classes can be registered, and this is ${given === undefined ? 'undefined' : `of type ${typeof given}`}.`,
    action:
      given === undefined
        ? 'If it is an imported class, an import cycle has left it undefined.'
        : 'For anything else, use registerBean().',
  });
}
