import { findAnnotatedMethods, findAnnotation, Order, Ordered, orderOf, VernalError } from '@vernal/core';
import type { AbstractClass, MemberAnnotation, Token } from '@vernal/core';
import { callMethod, classOf, emitted, hasMethod, isClass, isStandIn, isToken } from '@vernal/core/internal';
import type { BeanEntry, Container } from '@vernal/core/internal';
import type { Waits } from '../startup/waits';
import { EventListener, isEventOf, type ApplicationListener } from './application-listener';
import type { EventBus } from './event-bus';
import { SelectiveListener } from './selective-listener';

type Beans = Pick<Container, 'registry' | 'singletons' | 'lookups'>;

/** Turns `ApplicationListener` beans and `@EventListener` methods into listeners. A bean is fetched when an event needs it. */
export class ListenerBeans {
  /** `@EventListener` methods whose event type is not known. */
  readonly problems: VernalError[] = [];
  readonly #registered = new Map<BeanEntry, { type: unknown; listeners: ApplicationListener[] }>();

  constructor(
    private readonly beans: Beans,
    private readonly bus: EventBus,
    private readonly waits: Waits,
  ) {}

  /** Takes the listeners that definitions declare. Returns what is to hear of later beans and of factories' results. */
  register(): (entry: BeanEntry, bean: unknown) => void {
    const { registry, singletons } = this.beans;
    const entries = new Set(registry.entries());
    for (const entry of entries) if (!entry.definition.abstract) this.#add(entry, singletons.instanceOf(entry));
    return (entry, bean) => {
      // Most beans are exactly what their definitions said.
      if (!entries.has(entry) || classOf(bean) !== entry.type || hasMethod(bean, 'onApplicationEvent'))
        this.#add(entry, bean);
      if (this.problems.length > 0) throw this.problems.pop()!;
    };
  }

  #add(entry: BeanEntry, bean: unknown): void {
    if (isStandIn(bean)) return;
    const type = classOf(bean) ?? (isClass(entry.type) ? entry.type : undefined);
    const methods = type ? findAnnotatedMethods(type, EventListener) : [];
    const isListener =
      hasMethod(bean ?? (type && Reflect.get(type, 'prototype')), 'onApplicationEvent') &&
      !methods.some(({ member }) => member === 'onApplicationEvent');
    if (methods.length === 0 && !isListener) return;

    const known = this.#registered.get(entry);
    if (known && known.type === type && known.listeners.length === methods.length + Number(isListener)) return;
    for (const listener of known?.listeners ?? []) this.bus.remove(listener);
    const source = new ListenerSource(entry, entry.kind === 'inner' ? bean : undefined, this.beans, this.waits);
    const listeners = methods.map((method) => this.#methodListener(source, type!, method));
    if (isListener) listeners.unshift(beanListener(source, type));
    this.#registered.set(entry, { type, listeners });
    for (const listener of listeners) this.bus.add(listener);
  }

  #methodListener(
    source: ListenerSource,
    type: AbstractClass,
    method: MemberAnnotation<readonly unknown[]>,
  ): ApplicationListener {
    const types = eventTypesOf(method);
    if (!types) this.problems.push(eventTypeUnknown(method));
    const order = findAnnotation(type, Order, method.member);
    return new SelectiveListener(
      () => order ?? source.order(type),
      (event) =>
        types?.some((wanted) => isEventOf(event, wanted))
          ? source.call(String(method.member), (bean) => callMethod(method.isStatic ? type : bean, method, event))
          : undefined,
      types ?? [],
    );
  }
}

function beanListener(source: ListenerSource, type: AbstractClass | undefined): ApplicationListener {
  const listener: SelectiveListener = new SelectiveListener(
    () => source.order(type),
    (event) =>
      source.call('onApplicationEvent', (bean) => {
        const { eventType } = bean as ApplicationListener;
        // Only an instance shows the field. From now on, other events pass the bean by, and make no prototype.
        if (eventType) listener.eventTypes ??= [eventType];
        const isWanted = !eventType || isEventOf(event, eventType);
        return isWanted ? (bean as ApplicationListener).onApplicationEvent(event) : undefined;
      }),
    undefined,
  );
  return listener;
}

/** The bean behind some listeners. An inner bean cannot be looked up, so it is held. */
class ListenerSource {
  constructor(
    private readonly entry: BeanEntry,
    private readonly held: unknown,
    private readonly beans: Beans,
    private readonly waits: Waits,
  ) {}

  order(type: AbstractClass | undefined): number {
    return (
      this.entry.definition.order ??
      orderOf(this.held ?? this.beans.singletons.instanceOf(this.entry)) ??
      (type && findAnnotation(type, Order)) ??
      Ordered.LOWEST_PRECEDENCE
    );
  }

  call(method: string, deliver: (bean: unknown) => unknown): unknown {
    const { entry, held } = this;
    const { singletons, lookups, registry } = this.beans;
    const tracked = (bean: unknown): unknown =>
      bean ? this.waits.track(`${entry.label}, in ${method}()`, deliver(bean)) : undefined;
    if (singletons.has(entry)) return tracked(singletons.instanceOf(entry));
    // A bean that has been destroyed or removed hears nothing more.
    if (singletons.isClosing || (held === undefined && registry.peekLocal(entry.name) !== entry)) return undefined;
    if (held !== undefined) return tracked(held);
    return lookups.getAsync(entry.isFactoryBean ? `&${entry.name}` : entry.name, []).then(tracked);
  }
}

function eventTypesOf({
  attributes,
  declaringClass,
  member,
  isStatic,
}: MemberAnnotation<readonly unknown[]>): Token[] | undefined {
  const parameter = emitted('design:paramtypes', declaringClass, member, isStatic)?.[0];
  const given =
    attributes.length > 0 ? attributes : [parameter === Object || parameter === Function ? undefined : parameter];
  const types = given.map((type) => (typeof type === 'function' && !isClass(type) ? (type as () => unknown)() : type));
  return types.every(isToken) ? types : undefined;
}

function eventTypeUnknown({ declaringClass, member, place }: MemberAnnotation): VernalError {
  return new VernalError({
    code: 'EVENT_TYPE_UNKNOWN',
    description: `Nothing says which events ${declaringClass.name}.${String(member)}() listens for.`,
    place,
    action:
      'Name their class: @EventListener(OrderPlaced), or `() => OrderPlaced` in an import cycle. Object means all events.',
  });
}
