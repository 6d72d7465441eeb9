import {
  ApplicationRunner,
  CommandLineRunner,
  Lifecycle,
  nearMatches,
  SmartLifecycle,
  VernalError,
} from '@vernal/boot';
import type { ApplicationContext, BeanDefinition, BeanFactory, Class, Place, Token } from '@vernal/boot';
import { callersOf, Container, defaultBeanName, isObject, isToken } from '@vernal/core/internal';
import type { BeanEntry } from '@vernal/core/internal';

/** What `replaceBean` gives. */
export interface BeanReplacement {
  readonly target: Token | string;
  readonly replacement: unknown;
  readonly place: Place | undefined;
}

/**
 * Puts something else in the place of the one bean of a type, or of a name. The original is never made.
 * An object is used as it is: it need have only the members that the test reaches, and it is neither injected,
 * initialised, advised nor destroyed. A class becomes an ordinary bean, with its own dependencies.
 */
export function replaceBean<T>(type: Token<T>, replacement: NoInfer<Partial<T> | Class<Partial<T>>>): BeanReplacement;
export function replaceBean(name: string, replacement: unknown): BeanReplacement;
export function replaceBean(target: Token | string, replacement: unknown): BeanReplacement {
  const place = callersOf(replaceBean)[0]?.place;
  if ((typeof target === 'string' || isToken(target)) && replacement !== undefined)
    return { target, replacement, place };
  throw new VernalError({
    code: 'TEST_REPLACEMENT_INVALID',
    description: 'replaceBean takes a class, a token or a name, and then what to put in its place.',
    place,
    action: 'Pass both. A variable may not have been assigned yet.',
  });
}

/** Swaps the definitions. With `addsMissing`, one that matches nothing becomes a new bean; those are returned by name. */
export function applyReplacements(
  context: ApplicationContext,
  replacements: readonly BeanReplacement[],
  addsMissing: boolean,
): Map<string, BeanReplacement> {
  const factory = context.getBeanFactory();
  const { registry } = Container.of(factory);
  const added = new Map<string, BeanReplacement>();
  const taken = new Set<string>();
  for (const given of replacements) {
    const { target } = given;
    const original = originalOf(registry, given);
    if (!original && !addsMissing) throw unmatched(context, given);
    const name = original?.name ?? (typeof target === 'string' ? target : freeName(registry, target));
    if (taken.has(name)) throw replacedTwice(name, given);
    taken.add(name);
    if (!original) added.set(name, given);
    install(factory, name, original, given);
  }
  return added;
}

function originalOf(registry: Container['registry'], { target, place }: BeanReplacement): BeanEntry | undefined {
  registry.catalog.update();
  if (typeof target === 'string') return registry.peekLocal(target);
  const matches = registry.catalog.ofType(target);
  if (matches.length < 2) return matches[0];
  throw new VernalError({
    code: 'TEST_REPLACEMENT_AMBIGUOUS',
    description: `${matches.length} beans are of type ${target.name}, so it is not clear which one to replace.`,
    details: [['Beans', matches.map(({ name }) => name).join(', ')]],
    place,
    action: `Name one, as in replaceBean('${matches[0]!.name}', …).`,
  });
}

function freeName(registry: Container['registry'], type: Token): string {
  let name = defaultBeanName(type);
  for (let n = 2; registry.peekLocal(name); n++) name = `${defaultBeanName(type)}#${n}`;
  return name;
}

function install(factory: BeanFactory, name: string, original: BeanEntry | undefined, given: BeanReplacement): void {
  const { registry } = Container.of(factory);
  const { target, replacement, place } = given;
  const { primary, fallback, priority, order, qualifiers, autowireCandidate, scope, scopedProxy } =
    original?.definition ?? {};
  const tokens = original?.tokens ?? (typeof target === 'string' ? [] : [target]);
  const standing: BeanDefinition = {
    primary,
    fallback,
    priority,
    order,
    qualifiers,
    autowireCandidate,
    place,
    implements: tokens,
  };
  const bean = isWrittenAsClass(replacement) ? undefined : withCallbacks(replacement, tokens);

  // An override keeps the original's aliases and its place among the others.
  if (isWrittenAsClass(replacement))
    registry.define(name, { ...standing, scope, scopedProxy, beanClass: replacement }, true);
  else {
    registry.define(name, { ...standing, factory: () => bean }, true);
    factory.registerSingleton(name, bean);
  }
}

/** A mock function has a prototype too, and is meant as the bean itself. */
function isWrittenAsClass(value: unknown): value is Class {
  return typeof value === 'function' && /^class\b/.test(Function.prototype.toString.call(value));
}

const nothing = (): void => {};
const IDLE_CALLBACKS: [Token, Record<string, () => unknown>][] = [
  [Lifecycle, { start: nothing, stop: nothing, isRunning: () => false }],
  [SmartLifecycle, { isAutoStartup: () => true, getPhase: () => SmartLifecycle.DEFAULT_PHASE }],
  [CommandLineRunner, { run: nothing }],
  [ApplicationRunner, { run: nothing }],
];

/** The context calls these on whatever stands for such a bean, though the test may not care about them. */
function withCallbacks(bean: unknown, tokens: readonly Token[]): unknown {
  if (!isObject(bean)) return bean;
  const lacking = IDLE_CALLBACKS.filter(([contract]) => tokens.includes(contract))
    .flatMap(([, methods]) => Object.entries(methods))
    .filter(([method]) => !(method in bean));
  const whole = lacking.length === 0 || Object.isExtensible(bean) ? bean : (Object.create(bean) as object);
  for (const [method, value] of lacking)
    Object.defineProperty(whole, method, { value, writable: true, configurable: true });
  return whole;
}

export function unmatched(context: ApplicationContext, { target, place }: BeanReplacement): VernalError {
  const wanted = typeof target === 'string' ? target : defaultBeanName(target);
  const names = context.getBeanDefinitionNames();
  const near = nearMatches(wanted, names).filter((name) => name !== wanted);
  return new VernalError({
    code: 'TEST_REPLACEMENT_UNMATCHED',
    description: `There is no bean ${typeof target === 'string' ? `named "${target}"` : `of type ${target.name}`} to replace.`,
    details: [['Close', near.join(', ') || undefined]],
    place,
    action: 'See whether a profile or a condition leaves it out. To add a bean, list its class under `imports`.',
  });
}

function replacedTwice(name: string, { place }: BeanReplacement): VernalError {
  return new VernalError({
    code: 'TEST_REPLACEMENT_INVALID',
    description: `The bean "${name}" is replaced twice.`,
    place,
    action: 'Keep one of the replacements.',
  });
}
