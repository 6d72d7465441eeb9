import { messageOf, VernalError, type AbstractClass, type BeanDefinitionRegistry } from '@vernal/core';
import { callMethod, classOf, hasMethod, isClass, type Container } from '@vernal/core/internal';
import type { AnnotationMetadata } from '../annotations/annotation-metadata';
import type { Waits } from '../startup/waits';
import type { Importable, ImportSelector } from './import';

/** Runs import selectors and registrars. They come before any bean, so they are not injected. */
export class ImportHelpers {
  /** What each class has imported and run. Its subclasses inherit its `@Import`, and must not run them again. */
  readonly #registrars = new Map<AbstractClass, Set<object>>();

  constructor(
    private readonly registry: BeanDefinitionRegistry,
    private readonly aware: Container['aware'],
    private readonly waits: Waits,
  ) {}

  /** Makes one from its class, and calls its `Aware` methods. */
  prepare(given: object, importing: AnnotationMetadata): Promise<object> {
    if (isClass(given) && given.length > 0) {
      throw new VernalError({
        code: 'IMPORT_INVALID',
        description: `${importing.name} imports ${given.name}, whose constructor has parameters. A selector or a registrar is not injected.`,
        place: importing.place,
        action:
          'Take what it needs through setEnvironment(), setBeanFactory() or setResourceLoader(), or import an instance.',
      });
    }
    return this.#run(given, 'its set-up', importing, async () => {
      const helper = isClass(given) ? new (given as new () => object)() : given;
      for (const [method, argument] of this.aware) {
        if (method !== 'setBeanName' && hasMethod(helper, method)) await callMethod(helper, method, argument(''));
      }
      return helper;
    });
  }

  select(selector: ImportSelector, importing: AnnotationMetadata): Promise<readonly Importable[]> {
    return this.#run(selector, 'selectImports()', importing, async () => {
      const selected: unknown = await selector.selectImports(importing);
      if (!Array.isArray(selected)) throw new TypeError('it must return an array, which may be empty');
      return selected as Importable[];
    });
  }

  /** `given` is what was imported: the registrar, its class, or a function that gives either. */
  async register(registrar: object, importing: AnnotationMetadata, given: object): Promise<void> {
    const done = this.#registrars.get(importing.type) ?? new Set();
    if (done.has(given)) return;
    this.#registrars.set(importing.type, done.add(given));
    const work = (): unknown => callMethod(registrar, 'registerBeanDefinitions', importing, this.registry);
    await this.#run(registrar, 'registerBeanDefinitions()', importing, work);
  }

  async #run<T>(helper: object, doing: string, importing: AnnotationMetadata, work: () => T | Promise<T>): Promise<T> {
    const subject = `${(isClass(helper) ? helper : classOf(helper))?.name ?? 'An object'}, which ${importing.name} imports`;
    try {
      return await this.waits.track(`${subject}, in ${doing}`, work());
    } catch (cause) {
      if (cause instanceof VernalError) throw cause;
      const description = `${subject}, failed in ${doing}: ${messageOf(cause)}`;
      throw new VernalError({ code: 'IMPORT_FAILED', description, place: importing.place, cause });
    }
  }
}
