import { Lazy, Qualifier } from '../metadata/injection-decorators';
import { declarationOf, ownAnnotations } from '../metadata/annotation-store';
import { callersOf } from '../metadata/call-site';
import type { BeanDefinition } from './bean-definition';
import type { Place } from '../errors/place';
import { VernalError } from '../errors/vernal-error';
import { isClass, type Callable } from '../metadata/class';
import { defaultBeanName, isToken, type Token } from '../metadata/token';
import type { BeanOptions } from './bean-definition-registry';

export interface Registration {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly definition: BeanDefinition;
}

/** Reads the arguments of `registerBean`. `callee` is the method that the user called. */
export function readRegistration(args: readonly unknown[], callee: Callable): Registration {
  const given = typeof args[0] === 'string' ? args[0] : undefined;
  const [first, second] = given === undefined ? args : args.slice(1);
  const hasType = given === undefined || isToken(first);
  if (hasType && !isToken(first)) throw notAToken(first);
  const type = hasType ? (first as Token) : undefined;
  const options = (hasType ? second : first) ?? {};
  const {
    name,
    aliases = [],
    ...rest
  } = (typeof options === 'function' ? { factory: options } : options) as BeanOptions;
  const definition = rest as BeanDefinition;

  const isMade =
    definition.factory !== undefined || definition.factoryBean !== undefined || definition.beanClass !== undefined;
  if (isClass(type) && !isMade) definition.beanClass = type;
  if (type && (isMade || !isClass(type) || definition.factoryMethod !== undefined)) definition.type ??= type;
  definition.place ??= placeOf(definition, callee);
  return { name: given ?? name ?? defaultBeanName(type!), aliases, definition };
}

/** Adds what `@Lazy` and `@Qualifier` on the class say, for a factory that has no context to read them. */
export function withClassDecorators(definition: BeanDefinition): BeanDefinition {
  const { beanClass, factoryMethod } = definition;
  if (!isClass(beanClass) || factoryMethod !== undefined) return definition;
  for (const { decorator, target, attributes } of ownAnnotations(beanClass).toSorted((a, b) => a.depth - b.depth)) {
    if (target !== 'class') continue;
    if (decorator === Lazy) definition.lazy ??= attributes as boolean;
    if (decorator === Qualifier) definition.qualifiers = [...(definition.qualifiers ?? []), attributes as string];
  }
  return definition;
}

/** A decorated class already knows where it is, which saves capturing the stack. */
function placeOf({ beanClass }: BeanDefinition, callee: Callable): Place | undefined {
  return (isClass(beanClass) ? declarationOf(beanClass) : undefined) ?? callersOf(callee)[0]?.place;
}

function notAToken(given: unknown): VernalError {
  return new VernalError({
    code: 'BEAN_DEFINITION_INVALID',
    description: `registerBean takes a class, a token() or a name first, and this is ${given === undefined ? 'undefined' : `of type ${typeof given}`}.`,
    action: 'Pass one of those. If it is an imported class, an import cycle has left it undefined.',
  });
}
