import type { InspectedProperty, Inspection } from '../inspection';
import { choice, count, search, type View } from './controls';
import { h, show } from './dom';

const KINDS = { Set: 'set', Defaults: 'default', 'Other variables': 'variable' } as const;

/** Each property with the source that won, and under it those that lost. */
export function propertiesView({ properties, showsValues }: Inspection): View {
  const query = search('Search all properties', update);
  const kind = choice(['Set', 'Defaults', 'Other variables'], update);
  const total = h('span.quiet', { role: 'status' });
  const rows = h('div.rows');

  function update(): void {
    const isSearching = query.element.value.trim() !== '';
    kind.element.hidden = isSearching;
    const found = properties.filter(({ name, values, ...property }) =>
      isSearching
        ? query.matches(name, ...values.flatMap(({ value, source }) => [value, source]))
        : property.kind === KINDS[kind.value],
    );
    show(rows, found.length > 0 ? found.map(row) : [h('p.empty', 'No property matches.')]);
    total.textContent = count(found.length, 'property', 'properties');
  }

  update();
  const note = showsValues ? 'Secrets are masked.' : 'Values are masked, because show-values is not on.';
  const tools = h('div.tools', query.element, kind.element, total, h('span.quiet.aside', note));
  const heading = h('div.property.heading', h('span', 'Property'), h('span', 'Value'), h('span', 'Source'));
  return { element: h('section.sheet', tools, heading, rows) };
}

function row({ name, values }: InspectedProperty): HTMLElement {
  const cells = values.flatMap(({ value, source }, rank) => [
    rank === 0 ? h('span.source', name) : h('span.overridden', 'overrides'),
    rank === 0 ? h('code', value) : h('del', value),
    h(`span.${rank === 0 ? 'winner' : 'quiet'}`, source),
  ]);
  return h('div.property', ...cells);
}
