import { types } from 'node:util';
import { findAnnotatedMethods, getParameters, VernalError } from '@vernal/boot';
import type { AbstractClass, ApplicationContext, MemberAnnotation } from '@vernal/boot';
import { listenerSettings, type ListenerDefaults, type ListenerSettings } from './listener-settings';
import { QueueListener, type ListenerAttributes, type QueueJob } from './queue-listener';

export type Invoke = (payload: unknown, job: QueueJob) => unknown;

/** One use of `@QueueListener` on one bean. */
export interface FoundListener {
  readonly beanName: string;
  readonly settings: ListenerSettings;
  bind(bean: unknown): Invoke;
}

type Use = MemberAnnotation<ListenerAttributes>;

/** Reads the listeners off the beans' classes, and makes no bean. A factory's result shows its class once it exists. */
export function findListeners(
  context: ApplicationContext,
  defaults: ListenerDefaults,
): { listeners: FoundListener[]; problems: VernalError[] } {
  const factory = context.getBeanFactory();
  const existing = new Set(factory.getSingletonNames());
  const resolve = (text: string): string => context.getEnvironment().resolveRequiredPlaceholders(text);
  const listeners: FoundListener[] = [];
  const problems: VernalError[] = [];
  const taken = new Map<string, string>();
  for (const beanName of new Set([...factory.getBeanDefinitionNames(), ...existing])) {
    for (const use of usesOn(context, beanName, existing.has(beanName))) {
      const label = `${use.declaringClass.name}.${String(use.member)}()`;
      let action = 'Put it on an ordinary method of a singleton, as in deliver(letter, job).';
      try {
        if (!context.isSingleton(beanName)) throw new Error('its bean is not a singleton');
        expectCallable(use);
        action = "Correct the decorator, as in @QueueListener('mail', { attempts: 5, backoff: '30s' }).";
        const settings = listenerSettings(use.attributes, defaults, resolve);
        action = 'Give each listener a queue of its own, or have one method call the other.';
        const rival = taken.get(settings.queue);
        if (rival) throw new Error(`${rival} listens to "${settings.queue}" too, and a job goes to one listener only`);
        taken.set(settings.queue, `${label} of the bean ${beanName}`);
        listeners.push({ beanName, settings, bind: (bean) => bind(use, bean) });
      } catch (error) {
        const reason = error instanceof VernalError ? error.description : (error as Error).message;
        problems.push(
          new VernalError({
            code: 'QUEUE_LISTENER_INVALID',
            description: `${label} cannot listen to a queue: ${reason.replace(/\.$/, '')}.`,
            place: use.place,
            action,
          }),
        );
      }
    }
  }
  return { listeners, problems };
}

function usesOn(context: ApplicationContext, name: string, exists: boolean): Use[] {
  const isProduct = context.containsLocalBean(`&${name}`);
  const type: unknown =
    exists && !isProduct ? context.getBean<object | null>(name)?.constructor : context.getType(name);
  const uses = typeof type === 'function' ? findAnnotatedMethods(type as AbstractClass, QueueListener) : [];
  return uses.length > 0 && !exists && context.getBeanFactory().getMergedBeanDefinition(name).abstract ? [] : uses;
}

function expectCallable({ declaringClass, member, isStatic }: Use): void {
  const holder = (isStatic ? declaringClass : declaringClass.prototype) as Record<PropertyKey, unknown>;
  if (types.isGeneratorFunction(holder[member])) throw new Error('it is a generator, which a call does not run');
  if (!isStatic && getParameters(declaringClass, member).some(({ hasDefault }, index) => index > 1 && !hasDefault))
    throw new Error('it has more than two parameters, and gets only the payload and the QueueJob');
}

function bind({ member, access, isStatic, declaringClass }: Use, bean: unknown): Invoke {
  const holder = isStatic ? declaringClass : bean;
  return (payload, job) => {
    const method = access ? access.get!(holder) : (holder as Record<PropertyKey, unknown>)[member];
    return (method as Invoke).call(holder, payload, job);
  };
}
