import type { InspectedRoute } from '../inspection';
import { count, search, type View } from './controls';
import { h, show } from './dom';

/** Each route, and who may call it. */
export function routesView(routes: readonly InspectedRoute[]): View {
  const query = search('Search routes', update);
  const total = h('span.quiet', { role: 'status' });
  const rows = h('div.rows');

  function update(): void {
    const found = routes.filter(({ method, path, handler, access }) => query.matches(method, path, handler, access));
    show(rows, found.length > 0 ? found.map(row) : [h('p.empty', 'No route matches.')]);
    total.textContent = count(found.length, 'route');
  }

  update();
  return { element: h('section.sheet', h('div.tools', query.element, total), rows) };
}

function row({ method, path, handler, access }: InspectedRoute): HTMLElement {
  return h(
    'div.condition',
    h('span.badge', method),
    h('div', h('div.source', path), h('div.quiet', handler)),
    ...(access ? [h('code', access)] : []),
  );
}
