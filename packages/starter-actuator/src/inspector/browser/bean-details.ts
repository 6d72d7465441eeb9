import type { InspectedBean, Inspection } from '../inspection';
import type { BeanIndex } from './bean-index';
import { outcomeLine } from './conditions-view';
import { beanAddress, count, heat, millis } from './controls';
import { h, type Child } from './dom';

const SLOWEST = 8;

/** One line about a bean, which leads to it. */
export function beanLink(bean: InspectedBean, ...before: Child[]): HTMLElement {
  const { name, ownMs, isLibrary } = bean;
  return h(
    `a.bean.${isLibrary ? 'library' : ''}`,
    { href: beanAddress(name), title: name },
    ...before,
    h('span.name', name),
    ownMs !== undefined && h(`span.time.${heat(ownMs)}`, millis(ownMs)),
  );
}

export function bySlowest(a: InspectedBean, b: InspectedBean): number {
  return (b.ownMs ?? -1) - (a.ownMs ?? -1);
}

/** What a bean is, why it is there, and what it is tied to. */
export function beanDetails(bean: InspectedBean, index: BeanIndex, inspection: Inspection): Child[] {
  const fact = (label: string, text: string | undefined): Child[] => (text ? [h('dt', label), h('dd', text)] : []);
  const outcomes = bean.conditions.flatMap((each) => inspection.conditions[each]!.outcomes);
  const inherited = bean.dependencies.filter((name) => !index.get(name));
  return [
    h('h2', bean.name),
    h(
      'dl',
      ...fact('Type', bean.type),
      ...fact('Scope', bean.scope),
      ...fact('Aliases', bean.aliases.join(', ')),
      ...fact('Made by', bean.factory),
      ...fact('Declared', bean.place),
      ...fact('Ready', readiness(bean, inspection)),
      ...fact('Own time', bean.ownMs === undefined ? undefined : millis(bean.ownMs)),
      ...fact('Inherits', inherited.join(', ')),
    ),
    h('h3', 'Why it is here'),
    outcomes.length > 0 ? h('ul.outcomes', ...outcomes.map(outcomeLine)) : h('p.quiet', 'No condition applies to it.'),
    ...section('Needs', index.dependenciesOf(bean)),
    ...section('Needed by', index.dependentsOf(bean)),
  ];
}

/** What stands in the panel while no bean is selected. */
export function highlights(index: BeanIndex): Child[] {
  const slowest = index.beans.filter(({ ownMs }) => ownMs !== undefined).sort(bySlowest);
  const uses = (bean: InspectedBean): number => index.dependentsOf(bean).length;
  const mostNeeded = index.beans.filter((bean) => uses(bean) > 0).sort((a, b) => uses(b) - uses(a));
  const useLink = (bean: InspectedBean): HTMLElement =>
    h('a.bean', { href: beanAddress(bean.name) }, h('span.name', bean.name), h('span.time', count(uses(bean), 'bean')));
  return [
    h('h2', 'At a glance'),
    h('p.quiet', 'Select a bean to see why it is here, what it needs and what needs it.'),
    slowest.length > 0 && h('h3', 'Slowest to make'),
    ...slowest.slice(0, SLOWEST).map((bean) => beanLink(bean)),
    mostNeeded.length > 0 && h('h3', 'Most needed'),
    ...mostNeeded.slice(0, SLOWEST).map(useLink),
  ];
}

function section(title: string, beans: readonly InspectedBean[]): Child[] {
  return [
    h('h3', title, h('span.count', beans.length.toLocaleString('en'))),
    ...(beans.length > 0 ? beans.map((bean) => beanLink(bean)) : [h('p.quiet', 'Nothing.')]),
  ];
}

function readiness({ order, scope, ownMs }: InspectedBean, { beans, isStarted }: Inspection): string | undefined {
  if (order !== undefined) return `${order} of ${beans.filter((other) => other.order !== undefined).length}`;
  if (!isStarted) return 'The context was only checked';
  return scope !== 'singleton' || ownMs !== undefined ? 'Made on demand' : 'Lazy, or registered ready-made';
}
