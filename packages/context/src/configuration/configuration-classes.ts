import { VernalError, type AbstractClass, type BeanDefinitionRegistry } from '@vernal/core';
import { isClass } from '@vernal/core/internal';
import { AnnotationMetadata } from '../annotations/annotation-metadata';
import { Conditional } from '../conditions/condition';
import type { ConditionEvaluator } from '../conditions/condition-evaluator';
import type { ScanRequest } from '../scanning/component-scan';
import type { KnownClass } from './components';
import { ConfigurationParser, type ParserTools } from './configuration-parser';
import { ConfigurationReader } from './configuration-reader';

/** Turns the classes and folders that a context is given into bean definitions. */
export class ConfigurationClasses {
  /** Set after the last factory post-processor. Nothing would read a class that came later. */
  isFinished = false;
  /** A condition needs the finished environment, and a scan has to wait. What follows either queues up, to keep the order. */
  readonly #queued: (AnnotationMetadata | ScanRequest)[] = [];
  readonly #unparsed: KnownClass[] = [];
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
    const { components, importHelpers } = this.tools;
    const reader = (this.#reader ??= new ConfigurationReader(this.registry, components, this.conditions));
    for (;;) {
      await this.load();
      const classes = [...this.#unparsed.splice(0), ...components.adoptNewDefinitions()];
      const parsed = await new ConfigurationParser(this.tools).parseAll(classes);
      if (parsed.length === 0) return;
      for (const known of parsed) {
        if (!reader.read(known)) continue;
        for (const { registrar, importing } of known.registrars)
          await importHelpers.register(registrar, importing, this.registry);
      }
    }
  }

  #add(metadata: AnnotationMetadata): void {
    const known = this.tools.components.add(metadata);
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
