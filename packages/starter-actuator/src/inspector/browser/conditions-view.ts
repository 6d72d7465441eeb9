import type { InspectedCondition, Inspection } from '../inspection';
import { choice, count, search, type View } from './controls';
import { h, show } from './dom';

export function outcomeLine({ condition, match, message }: InspectedCondition['outcomes'][number]): HTMLElement {
  return h(`li.${match ? 'yes' : 'no'}`, h('code', condition), ` ${message}`);
}

/** What each condition said. The refusals come first, because a missing bean is why people look. */
export function conditionsView({ conditions }: Inspection): View {
  const query = search('Search conditions', update);
  const verdict = choice(['All', 'Skipped', 'Matched'], update);
  const total = h('span.quiet', { role: 'status' });
  const rows = h('div.rows');
  const sorted = conditions.toSorted(
    (a, b) => Number(a.matched) - Number(b.matched) || a.source.localeCompare(b.source),
  );

  function update(): void {
    const found = sorted.filter(
      ({ source, matched, outcomes }) =>
        (verdict.value === 'All' || matched === (verdict.value === 'Matched')) &&
        query.matches(source, ...outcomes.flatMap(({ condition, message }) => [condition, message])),
    );
    show(rows, found.length > 0 ? found.map(row) : [h('p.empty', 'No condition matches.')]);
    total.textContent = count(found.length, 'declaration');
  }

  update();
  return { element: h('section.sheet', h('div.tools', query.element, verdict.element, total), rows) };
}

function row({ source, place, matched, outcomes }: InspectedCondition): HTMLElement {
  return h(
    'div.condition',
    h(`span.badge.${matched ? 'yes' : 'no'}`, matched ? 'Matched' : 'Skipped'),
    h('div', h('div.source', source), h('div.quiet', place)),
    h('ul.outcomes', ...outcomes.map(outcomeLine)),
  );
}
