import { VernalError } from '@vernal/context';
import type { AnnotationMetadata, AnnotationType, BeanFactory, ConditionOutcome, Token } from '@vernal/context';
import { isObject, isToken } from '@vernal/core/internal';
import { allOf, defineCondition, wrongArguments } from './define-condition';

/** Which beans a condition asks about: those of a type, the one of a name, or those that carry a decorator. */
export type BeanQuery =
  | Token
  | (() => Token)
  | string
  | { readonly type: Token | (() => Token) }
  | { readonly value: Token | (() => Token) }
  | { readonly name: string }
  | { readonly annotation: AnnotationType };

/** Matches when there is a bean for each query. It sees the beans registered so far, so it is meant for auto-configurations. */
export const ConditionalOnBean = defineCondition<BeanQuery[]>(
  'ConditionalOnBean',
  (queries, { beanFactory }, metadata) =>
    allOf(search(queries, beanFactory, metadata).map((found) => outcome(found, found.names.length > 0))),
  { aboutBeans: true },
);

/** Matches when there is no bean for any query. Without one, it asks about the type of the bean that it stands on. */
export const ConditionalOnMissingBean = defineCondition<BeanQuery[]>(
  'ConditionalOnMissingBean',
  (queries, { beanFactory }, metadata) =>
    allOf(search(queries, beanFactory, metadata).map((found) => outcome(found, found.names.length === 0))),
  { aboutBeans: true },
);

/** Matches when injecting the type would be unambiguous: there is one such bean, or one primary among several. */
export const ConditionalOnSingleCandidate = defineCondition<[type: Token | (() => Token)]>(
  'ConditionalOnSingleCandidate',
  (queries, { beanFactory }, metadata) => {
    const found = search(queries, beanFactory, metadata)[0]!;
    const primaries = found.names.filter((name) => beanFactory.getMergedBeanDefinition(name).primary);
    return outcome(found, found.names.length === 1 || primaries.length === 1);
  },
  { aboutBeans: true },
);

interface Found {
  readonly wanted: string;
  readonly names: readonly string[];
}

function outcome({ wanted, names }: Found, match: boolean): ConditionOutcome {
  return { match, message: names.length === 0 ? `found no bean ${wanted}` : `found "${names.join('", "')}" ${wanted}` };
}

type SimpleQuery = Exclude<BeanQuery, { type: unknown } | { value: unknown }> | undefined;

/** Spring's attributes, each of which is a query of its own. */
function partsOf(query: BeanQuery | undefined): SimpleQuery[] {
  if (typeof query !== 'object' || query === null || isToken(query)) return [query];
  const attributes = Object.entries<unknown>(query);
  if (attributes.length === 0) return [query as SimpleQuery];
  return attributes.map(([key, part]) => (key === 'type' || key === 'value' ? part : { [key]: part }) as SimpleQuery);
}

function search(queries: readonly BeanQuery[], factory: BeanFactory, metadata: AnnotationMetadata): Found[] {
  return (queries.length > 0 ? queries : [metadata.beanType]).flatMap(partsOf).map((given) => {
    const query = typeof given === 'function' && !isToken(given) ? (given as () => Token)() : given;
    if (query === undefined) throw unknownType(metadata, queries.length > 0);
    if (isToken(query)) {
      const names = withAncestors(factory, (each) => each.getBeanNamesForType(query));
      return { wanted: `of type ${query.name}`, names: names.filter((name) => counts(factory, name, metadata)) };
    }
    if (isObject(query) && 'annotation' in query) {
      const { annotation } = query;
      return {
        wanted: `with @${annotation.decoratorName}`,
        names: withAncestors(factory, (each) => each.getBeanNamesForAnnotation(annotation)),
      };
    }
    const name = typeof query === 'string' ? query : query?.name;
    if (typeof name !== 'string') throw wrongArguments("(Mailer, Queue), ('mailer') or ({ annotation: Service })");
    return factory.containsBean(name) ? { wanted: 'by name', names: [name] } : { wanted: `named "${name}"`, names: [] };
  });
}

/** A bean that cannot be injected stands in for nothing, and a class does not count against itself. */
function counts(factory: BeanFactory, name: string, { type, methodName }: AnnotationMetadata): boolean {
  const { autowireCandidate, beanClass, factoryMethod } = factory.getMergedBeanDefinition(name);
  return (
    autowireCandidate !== false && !(methodName === undefined && beanClass === type && factoryMethod === undefined)
  );
}

function withAncestors(factory: BeanFactory | undefined, list: (factory: BeanFactory) => string[]): string[] {
  return factory ? [...new Set([...list(factory), ...withAncestors(factory.getParentBeanFactory(), list)])] : [];
}

function unknownType({ name }: AnnotationMetadata, wasGiven: boolean): VernalError {
  return new VernalError({
    code: wasGiven ? 'IMPORT_CYCLE' : 'BEAN_TYPE_UNKNOWN',
    description: wasGiven
      ? 'its type was still undefined, which is the mark of an import cycle.'
      : `nothing says which type ${name} returns.`,
    action: wasGiven ? 'Name it lazily: `() => X`.' : 'Write @Bean({ type: X }).',
  });
}
