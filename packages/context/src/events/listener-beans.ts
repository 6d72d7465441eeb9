import { findAnnotatedMethods, findAnnotation, Order, Ordered, orderOf, VernalError } from '@vernal/core';
import type { AbstractClass, MemberAnnotation, Token } from '@vernal/core';
import { callMethod, classOf, emitted, hasMethod, isClass, isStandIn, isToken } from '@vernal/core/internal';
import type { BeanEntry, Container } from '@vernal/core/internal';
import type { Waits } from '../startup/waits';
import { EventListener, isEventOf, type ApplicationListener } from './application-listener';
import type { EventBus } from './event-bus';
import { SelectiveListener } from './selective-listener';

type ListenerMethod = MemberAnnotation<readonly unknown[]>;

/** The bean behind some listeners. */
interface Source {
  readonly entry: BeanEntry;
  readonly type: AbstractClass | undefined;
  /** An inner bean cannot be looked up, so it is held. */
  readonly held: unknown;
}

/** Turns `ApplicationListener` beans and `@EventListener` methods into listeners. A bean is fetched when an event needs it. */
export class ListenerBeans {
  /** `@EventListener` methods whose event type is not known. */
  readonly problems: VernalError[] = [];
  readonly #registered = new Map<BeanEntry, { type: unknown; listeners: ApplicationListener[] }>();

  constructor(
    private readonly beans: Pick<Container, 'registry' | 'singletons' | 'lookups'>,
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
    const source = { entry, type, held: entry.kind === 'inner' ? bean : undefined };
    const listeners = methods.map((method) => this.#methodListener(source, method));
    if (isListener) listeners.unshift(this.#beanListener(source));
    this.#registered.set(entry, { type, listeners });
    for (const listener of listeners) this.bus.add(listener);
  }

  #methodListener(source: Source, method: ListenerMethod): ApplicationListener {
    const types = eventTypesOf(method);
    if (!types) this.problems.push(eventTypeUnknown(method));
    const order = findAnnotation(source.type!, Order, method.member);
    const hear = (event: unknown): unknown => {
      if (!types?.some((wanted) => isEventOf(event, wanted))) return undefined;
      const deliver = (bean: unknown): unknown => callMethod(method.isStatic ? source.type : bean, method, event);
      return this.#call(source, String(method.member), deliver);
    };
    return new SelectiveListener(() => order ?? this.#orderOf(source), hear, types ?? []);
  }

  #beanListener(source: Source): ApplicationListener {
    const hear = (event: unknown): unknown =>
      this.#call(source, 'onApplicationEvent', (bean) => {
        const { eventType } = bean as ApplicationListener;
        // Only an instance shows the field. From now on, other events pass the bean by, and make no prototype.
        if (eventType) listener.eventTypes ??= [eventType];
        const isWanted = !eventType || isEventOf(event, eventType);
        return isWanted ? (bean as ApplicationListener).onApplicationEvent(event) : undefined;
      });
    const listener = new SelectiveListener(() => this.#orderOf(source), hear, undefined);
    return listener;
  }

  #orderOf({ entry, type, held }: Source): number {
    const order = entry.definition.order ?? orderOf(held ?? this.beans.singletons.instanceOf(entry));
    return order ?? (type && findAnnotation(type, Order)) ?? Ordered.LOWEST_PRECEDENCE;
  }

  #call({ entry, held }: Source, method: string, deliver: (bean: unknown) => unknown): unknown {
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

function eventTypesOf({ attributes, declaringClass, member, isStatic }: ListenerMethod): Token[] | undefined {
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
