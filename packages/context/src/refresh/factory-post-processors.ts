import { messageOf, VernalError, type BeanDefinitionRegistry, type BeanFactory } from '@vernal/core';
import { callMethod, classOf, hasMethod, type BeanEntry } from '@vernal/core/internal';
import type { ConfigurationClasses } from '../configuration/configuration-classes';
import type { Waits } from '../startup/waits';
import { FACTORY_METHOD, REGISTRY_METHOD, type PostProcessorBeans } from './post-processor-beans';

/** Runs what edits the definitions. */
export class FactoryPostProcessors {
  /** They run before those that are beans. */
  readonly added: unknown[] = [];
  readonly #done = new Set<BeanEntry>();

  constructor(
    private readonly beans: PostProcessorBeans,
    private readonly configuration: ConfigurationClasses,
    private readonly registry: BeanDefinitionRegistry,
    private readonly factory: BeanFactory,
    private readonly waits: Waits,
  ) {}

  /** Configuration classes and registry post-processors, until neither has brought in more; then factory post-processors. */
  async invoke(afterClasses: () => void): Promise<void> {
    const { added, configuration } = this;
    const registrars = added.filter((processor) => hasMethod(processor, REGISTRY_METHOD));
    await this.#call(registrars, REGISTRY_METHOD, this.registry);
    await configuration.process();
    afterClasses();
    const first = new Set([...registrars, ...(await this.#registerDefinitions()), ...added]);
    if (first.size > 0) await this.#edit(first);
    for await (const tier of this.beans.tiers([FACTORY_METHOD], this.#done)) await this.#edit(tier);
    configuration.isFinished = true;
  }

  /** A factory post-processor can register too, and what it registers is not left half read. */
  async #edit(processors: Iterable<unknown>): Promise<void> {
    await this.#call(processors, FACTORY_METHOD, this.factory);
    await this.configuration.process();
    const late = await this.#registerDefinitions();
    if (late.length > 0) await this.#edit(late);
  }

  /** Returns the registry post-processors that it ran. */
  async #registerDefinitions(): Promise<unknown[]> {
    const invoked: unknown[] = [];
    for await (const tier of this.beans.tiers([REGISTRY_METHOD], this.#done)) {
      await this.#call(tier, REGISTRY_METHOD, this.registry);
      invoked.push(...tier);
      await this.configuration.process();
    }
    return invoked;
  }

  async #call(processors: Iterable<unknown>, method: string, argument: unknown): Promise<void> {
    for (const processor of processors) {
      if (!hasMethod(processor, method)) continue;
      const name = classOf(processor)?.name ?? 'A post-processor';
      try {
        await this.waits.track(`${name}, in ${method}()`, callMethod(processor, method, argument));
      } catch (cause) {
        if (cause instanceof VernalError) throw cause;
        const description = `${name} failed in ${method}(): ${messageOf(cause)}`;
        throw new VernalError({ code: 'POST_PROCESSOR_FAILED', description, cause });
      }
    }
  }
}
