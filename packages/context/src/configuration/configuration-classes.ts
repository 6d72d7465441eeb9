import { VernalError, type AbstractClass, type BeanDefinitionRegistry } from '@vernal/core';
import { isClass } from '@vernal/core/internal';
import { AnnotationMetadata } from '../annotations/annotation-metadata';
import { Conditional } from '../conditions/condition';
import type { ConditionEvaluator } from '../conditions/condition-evaluator';
import type { ScanRequest } from '../scanning/component-scan';
import { ConfigurationParser, type ParserTools } from './configuration-parser';
import { ConfigurationReader } from './configuration-reader';
import type { KnownClass, PendingRegistrar } from './known-class';

/** Turns the classes and folders that a context is given into bean definitions. */
export class ConfigurationClasses {
  /** Set after the last factory post-processor. Nothing would read a class that came later. */
  isFinished = false;
  /** A condition needs the finished environment, and a scan has to wait. What follows either queues up, to keep the order. */
  readonly #queued: (AnnotationMetadata | ScanRequest)[] = [];
  readonly #unparsed: KnownClass[] = [];
  /** What each class has imported and run. Its subclasses inherit its `@Import`, and must not run them again. */
  readonly #registrars = new Map<AbstractClass, Set<object>>();
  #reader: ConfigurationReader | undefined;

  constructor(
    private readonly registry: BeanDefinitionRegistry,
    private readonly conditions: ConditionEvaluator,
    private readonly tools: ParserTools,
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
      else for (const known of await new ConfigurationParser(this.tools).scan(source)) this.#unparsed.push(known);
    }
  }

  /** Reads every configuration class that has not been read, and those that reading them brings in. */
  async process(): Promise<void> {
    const { components, warn } = this.tools;
    const reader = (this.#reader ??= new ConfigurationReader(this.registry, components, this.conditions, warn));
    for (;;) {
      await this.load();
      const classes = [...this.#unparsed.splice(0), ...components.adoptNewDefinitions()];
      const parsed = await new ConfigurationParser(this.tools).parseAll(classes);
      if (parsed.length === 0) return;
      for (const known of parsed) {
        if (reader.read(known)) for (const pending of known.registrars) await this.#runOnce(pending);
        else if (known.hasScanned) warn(scanStays(known.metadata), known.metadata.place);
      }
    }
  }

  async #runOnce({ registrar, importing, given }: PendingRegistrar): Promise<void> {
    const done = this.#registrars.get(importing.type) ?? new Set();
    if (done.has(given)) return;
    this.#registrars.set(importing.type, done.add(given));
    await this.tools.importHelpers.register(registrar, importing, this.registry);
  }

  #add(metadata: AnnotationMetadata): void {
    const known = this.tools.components.add(metadata);
    if (known) this.#unparsed.push(known);
  }
}

function scanStays({ name }: AnnotationMetadata): string {
  return `A condition about beans leaves ${name} out, but only after its scan, whose components stay. Put the condition on those, or @Import them.`;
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
