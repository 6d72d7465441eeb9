import type { ConditionOutcome, Token } from '@vernal/context';
import { search, type BeanQuery, type Found } from './bean-search';
import { allOf, defineCondition } from './define-condition';
import { clearChoice } from './replace-defaults';
import { claimNamesake, noteMiss } from './undeclared-beans';

/** Matches when there is a bean for each query. It sees the beans registered so far, so it is meant for auto-configurations. */
export const ConditionalOnBean = defineCondition<BeanQuery[]>(
  'ConditionalOnBean',
  (queries, { beanFactory }, metadata) =>
    allOf(search(queries, beanFactory, metadata), (found) => {
      const { type, names } = found;
      if (type && names.length === 0) noteMiss(beanFactory, { type, metadata, isDefault: false });
      return outcome(found, names.length > 0);
    }),
  { aboutBeans: true },
);

/** Matches when there is no bean for any query. Without one, it asks about the type of the bean that it stands on. */
export const ConditionalOnMissingBean = defineCondition<BeanQuery[]>(
  'ConditionalOnMissingBean',
  (queries, { beanFactory }, metadata) => {
    const findings = search(queries, beanFactory, metadata);
    const verdict = allOf(findings, (found) => outcome(found, found.names.length === 0));
    for (const { type, wanted } of verdict.match ? findings : []) {
      if (!type) continue;
      const namesake = claimNamesake(beanFactory, type, metadata);
      if (namesake !== undefined) return outcome({ wanted, names: [namesake] }, false);
      noteMiss(beanFactory, { type, metadata, isDefault: true });
    }
    return verdict;
  },
  { aboutBeans: true },
);

/** Matches when injecting the type would be unambiguous: there is one such bean, one primary, or one that is no fallback. */
export const ConditionalOnSingleCandidate = defineCondition<[type: Token | (() => Token)]>(
  'ConditionalOnSingleCandidate',
  (queries, { beanFactory }, metadata) => {
    const found = search(queries, beanFactory, metadata)[0]!;
    const { type, names } = found;
    if (type && names.length === 0) noteMiss(beanFactory, { type, metadata, isDefault: false });
    const beans = names.map((name) => ({ name, definition: beanFactory.getMergedBeanDefinition(name) }));
    const local = beans.filter(({ name, definition }) => definition.primary && beanFactory.containsLocalBean(name));
    return outcome(found, clearChoice(local.length > 0 ? local : beans) !== undefined);
  },
  { aboutBeans: true },
);

function outcome({ wanted, names }: Found, match: boolean): ConditionOutcome {
  return { match, message: names.length === 0 ? `found no bean ${wanted}` : `found "${names.join('", "')}" ${wanted}` };
}
