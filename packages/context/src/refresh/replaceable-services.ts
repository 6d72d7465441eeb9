import { ConversionService, type BeanFactory, type Token } from '@vernal/core';
import type { Container } from '@vernal/core/internal';
import type { EventBus } from '../events/event-bus';
import { ApplicationEventMulticaster } from '../events/multicaster';
import { MessageSource } from '../messages/message-source';

/** The services that a bean of the application's may replace. */
export class ReplaceableServices {
  constructor(
    private readonly factory: BeanFactory,
    private readonly registry: Container['registry'],
    /** The built-in one, until the choice is made. */
    public messageSource: MessageSource,
  ) {}

  async chooseMessageSource(): Promise<void> {
    this.messageSource = await this.#beanOr('messageSource', MessageSource, this.messageSource);
  }

  async chooseMulticaster(events: EventBus): Promise<void> {
    events.use(await this.#beanOr('applicationEventMulticaster', ApplicationEventMulticaster, events.multicaster));
  }

  /** Both the name and the type must match. */
  async findConversionService(): Promise<ConversionService | undefined> {
    const name = 'conversionService';
    const names = await this.#namesOfType(ConversionService, name);
    return names.includes(name) ? this.factory.getBeanAsync(name, ConversionService) : undefined;
  }

  /** The application's own bean of a type. Without one, the built-in becomes a bean, unless its name is taken. */
  async #beanOr<T>(name: string, type: Token<T>, builtIn: T): Promise<T> {
    const { factory, registry } = this;
    const own = await this.#namesOfType(type, name);
    if (own.length === 0 && !factory.containsLocalBean(name)) factory.registerSingleton(name, builtIn);
    // The parent's may have another name, and would then be a rival.
    const [local, another] = registry.parent ? registry.catalog.ofType(type) : [];
    if (local && !another) {
      local.source.primary = true;
      registry.touch(local);
    }
    if (own.length === 0) return builtIn;
    return own.includes(name) ? factory.getBeanAsync<T>(name) : factory.getBeanAsync(type);
  }

  /** A `@Bean` method that declares no type has only its name to show what it is for. Making its bean tells. */
  async #namesOfType(type: Token, usual: string): Promise<string[]> {
    const { factory } = this;
    if (factory.containsBeanDefinition(usual) && !factory.getType(usual)) await factory.getBeanAsync(usual);
    return factory.getBeanNamesForType(type);
  }
}
