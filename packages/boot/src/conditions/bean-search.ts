import { FactoryBean, findAnnotation, VernalError } from '@vernal/context';
import type { AnnotationMetadata, AnnotationType, BeanFactory, Token } from '@vernal/context';
import { isClass, isToken } from '@vernal/core/internal';
import { wrongArguments } from './define-condition';

type Types = Token | (() => Token) | readonly (Token | (() => Token))[];

/** Spring's attributes. Each type, name and decorator is a query of its own. */
interface BeanAttributes {
  readonly type?: Types;
  readonly value?: Types;
  readonly name?: string | readonly string[];
  readonly annotation?: AnnotationType | readonly AnnotationType[];
  /** Beans of these types do not count. */
  readonly ignored?: Types;
  /** Which contexts are searched. By default `all`. */
  readonly search?: 'current' | 'ancestors' | 'all';
}

/** Which beans a condition asks about: those of a type, the one of a name, or those that carry a decorator. */
export type BeanQuery = Token | (() => Token) | string | BeanAttributes;

export interface Found {
  readonly wanted: string;
  readonly names: readonly string[];
  /** Set for a plain query by type, which a bean could answer by declaring that type. */
  readonly type?: Token;
}

const ATTRIBUTES = ['type', 'value', 'name', 'annotation', 'ignored', 'search'];
const EXAMPLE = "(Mailer, Queue), ('mailer') or ({ annotation: Service })";

export function search(queries: readonly BeanQuery[], factory: BeanFactory, metadata: AnnotationMetadata): Found[] {
  return (queries.length > 0 ? queries : [{ type: ownType(metadata) }]).flatMap((query) => {
    const attributes = attributesOf(query);
    const listed = (...keys: (keyof BeanAttributes)[]): unknown[] =>
      keys.flatMap((key) => (key in attributes ? [attributes[key]].flat() : []));
    const [names, annotations] = [listed('name'), listed('annotation') as (AnnotationType | undefined)[]];
    // A class has no name to be given by, so text is a bean's name.
    const given = listed('type', 'value');
    names.push(...given.filter((each) => typeof each === 'string'));
    const types = given.filter((each) => typeof each !== 'string').map(tokenOf);
    if (types.length + names.length + annotations.length === 0) types.push(ownType(metadata));
    const ignored = listed('ignored').map(tokenOf);
    const factories = factoriesOf(factory, attributes.search);

    const among = (list: (each: BeanFactory) => string[]): string[] =>
      factories.flatMap((each, depth) =>
        list(each).filter(
          (name) =>
            // An ancestor's bean cannot be injected once a nearer one has its name.
            !factories.slice(0, depth).some((nearer) => nearer.containsLocalBean(name)) &&
            !ignored.some((type) => each.isTypeMatch(name, type)) &&
            counts(each, name, each === factory ? metadata : undefined),
        ),
      );
    const isPlain = ignored.length === 0 && factories[0] === factory;
    return [
      ...types.map((type) => ({
        wanted: `of type ${type.name}`,
        names: among((each) => each.getBeanNamesForType(type)),
        type: isPlain ? type : undefined,
      })),
      ...names.map((name) => named(name, factories)),
      ...annotations.map((annotation) => {
        if (typeof annotation?.decoratorName !== 'string') throw wrongArguments(EXAMPLE);
        const wanted = `with @${annotation.decoratorName}`;
        return { wanted, names: among((each) => carrying(annotation, each)) };
      }),
    ];
  });
}

function attributesOf(query: BeanQuery | undefined): BeanAttributes {
  if (typeof query === 'string') return { name: query };
  if (query === undefined || typeof query === 'function' || isToken(query)) return { type: query };
  const keys = typeof query === 'object' && query !== null ? Object.keys(query) : [];
  if (keys.length > 0 && keys.every((key) => ATTRIBUTES.includes(key))) return query;
  throw wrongArguments(EXAMPLE);
}

/** The product of a `FactoryBean` counts too. */
function carrying(annotation: AnnotationType, factory: BeanFactory): string[] {
  const products = factory.getBeanNamesForType(FactoryBean).flatMap((itself) => {
    const name = itself.replace(/^&/, '');
    const type = factory.getType(name);
    return isClass(type) && findAnnotation(type, annotation) !== undefined ? [name] : [];
  });
  return [...new Set([...factory.getBeanNamesForAnnotation(annotation), ...products])];
}

function named(name: unknown, factories: readonly BeanFactory[]): Found {
  if (typeof name !== 'string') throw wrongArguments(EXAMPLE);
  const holder = factories.find((each) => each.containsLocalBean(name));
  const isThere = holder && !(holder.containsBeanDefinition(name) && holder.getBeanDefinition(name).abstract);
  return isThere ? { wanted: 'by name', names: [name] } : { wanted: `named "${name}"`, names: [] };
}

/** A bean that cannot be injected stands in for nothing, and a class does not count against itself. */
function counts(factory: BeanFactory, name: string, asker: AnnotationMetadata | undefined): boolean {
  const { autowireCandidate, beanClass, factoryMethod } = factory.getMergedBeanDefinition(name);
  const isAsker = asker && asker.methodName === undefined && beanClass === asker.type && factoryMethod === undefined;
  return autowireCandidate !== false && !isAsker;
}

function factoriesOf(factory: BeanFactory, where: unknown = 'all'): BeanFactory[] {
  const line = [factory];
  for (let parent = factory.getParentBeanFactory(); parent; parent = parent.getParentBeanFactory()) line.push(parent);
  const chosen = { all: line, current: [factory], ancestors: line.slice(1) }[String(where).toLowerCase()];
  if (!chosen) throw wrongArguments("({ type: Mailer, search: 'current' }), with 'current', 'ancestors' or 'all'");
  return chosen;
}

function tokenOf(given: unknown): Token {
  const type: unknown = typeof given === 'function' && !isToken(given) ? (given as () => unknown)() : given;
  if (isToken(type)) return type;
  if (type !== undefined) throw wrongArguments(EXAMPLE);
  throw new VernalError({
    code: 'IMPORT_CYCLE',
    description: 'its type was still undefined, which is the mark of an import cycle.',
    action: 'Name it lazily: `() => X`.',
  });
}

function ownType({ name, beanType }: AnnotationMetadata): Token {
  if (beanType) return beanType;
  throw new VernalError({
    code: 'BEAN_TYPE_UNKNOWN',
    description: `nothing says which type ${name} returns.`,
    action: 'Write @Bean({ type: X }).',
  });
}
