import type { InspectedStep, Inspection } from '../inspection';
import { beanAddress, choice, count, heat, millis, search, type View } from './controls';
import { h, show, styled } from './dom';

const MAX_INDENT = 10;
/** A step is notable from this share of the whole start. */
const NOTABLE = 0.005;

/** The steps of the start as bars, in the order in which they ran or the slowest first. */
export function timelineView({ steps }: Inspection): View {
  const end = endOf(steps);
  const percent = (ms: number): string => `${(ms / end) * 100}%`;
  const query = search('Search steps', update);
  const order = choice(['In order', 'Slowest'], update);
  const detail = choice(['Notable', 'All steps'], update);
  const total = h('span.quiet', { role: 'status' });
  const rows = h('div.rows');

  // Node's own start and the loading of the entry file come before the first step, and are often the largest part.
  const before = steps[0]?.start ?? 0;
  const all = [
    { name: 'Node and the imports of the entry file', depth: 0, start: 0, durationMs: before, ownMs: before },
    ...steps,
  ];

  function row({ name, subject, bean, depth, start, durationMs, ownMs }: InspectedStep): HTMLElement {
    const kind = name.replace(/^spring\.(boot\.application|context|beans)\./, '');
    const label = h(
      'span.name',
      { title: [name, subject].filter(Boolean).join(' ') },
      subject !== undefined && kind !== 'instantiate' && h('span.quiet', `${kind} `),
      bean === undefined ? h('span', subject ?? kind) : h('a', { href: beanAddress(bean) }, bean),
    );
    const isWaiting = ownMs < durationMs / 2;
    const bar = h(`span.bar.${isWaiting ? 'waiting' : heat(ownMs)}`, { title: `From ${millis(start)}` });
    return h(
      'div.step',
      styled(label, { paddingLeft: `${order.value === 'Slowest' ? 0 : Math.min(depth, MAX_INDENT) * 14}px` }),
      h('span.time', millis(durationMs)),
      h(`span.time.${heat(ownMs)}`, millis(ownMs)),
      h('span.track', styled(bar, { left: percent(start), width: percent(durationMs) })),
    );
  }

  function update(): void {
    const least = detail.value === 'Notable' && query.element.value === '' ? end * NOTABLE : 0;
    const found = all.filter(
      (step: InspectedStep) => step.durationMs >= least && query.matches(step.name, step.subject),
    );
    if (order.value === 'Slowest') found.sort((a, b) => b.ownMs - a.ownMs);
    show(rows, found.length > 0 ? found.map(row) : [h('p.empty', 'No step matches.')]);
    total.textContent = `${found.length} of ${count(all.length, 'step')}`;
  }

  update();
  const ticks = [0, 0.25, 0.5, 0.75].map((share) =>
    styled(h('span.tick', millis(end * share)), { left: percent(end * share) }),
  );
  const heading = h(
    'div.step.heading',
    h('span', 'Step'),
    h('span.time', 'Total'),
    h('span.time', 'Own'),
    h('span.track', ...ticks),
  );
  return {
    element: h('section.sheet', h('div.tools', query.element, order.element, detail.element, total), heading, rows),
  };
}

export function endOf(steps: readonly InspectedStep[]): number {
  return steps.reduce((latest, { start, durationMs }) => Math.max(latest, start + durationMs), 0);
}
