import { messageOf, VernalError, type BeanDefinitionRegistry } from '@vernal/core';
import { callMethod, classOf, hasMethod, isClass, type Container } from '@vernal/core/internal';
import type { AnnotationMetadata } from '../annotations/annotation-metadata';
import type { Waits } from '../startup/waits';
import type { Importable, ImportBeanDefinitionRegistrar, ImportSelector } from './import';

/** Runs import selectors and registrars. They come before any bean, so they are not injected. */
export class ImportHelpers {
  constructor(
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

  register(
    registrar: ImportBeanDefinitionRegistrar,
    importing: AnnotationMetadata,
    registry: BeanDefinitionRegistry,
  ): Promise<unknown> {
    return this.#run(registrar, 'registerBeanDefinitions()', importing, () =>
      registrar.registerBeanDefinitions(importing, registry),
    );
  }

  async #run<T>(
    helper: object,
    doing: string,
    { name, place }: AnnotationMetadata,
    work: () => T,
  ): Promise<Awaited<T>> {
    const subject = `${(isClass(helper) ? helper : classOf(helper))?.name ?? 'An object'}, which ${name} imports`;
    try {
      return await this.waits.track(`${subject}, in ${doing}`, work());
    } catch (cause) {
      if (cause instanceof VernalError) throw cause;
      throw new VernalError({
        code: 'IMPORT_FAILED',
        description: `${subject}, failed in ${doing}: ${messageOf(cause)}`,
        place,
        cause,
      });
    }
  }
}
