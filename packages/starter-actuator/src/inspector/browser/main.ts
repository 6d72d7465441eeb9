import type { Inspection } from '../inspection';
import { BeansView } from './beans-view';
import { conditionsView } from './conditions-view';
import { millis, type View } from './controls';
import { h } from './dom';
import { propertiesView } from './properties-view';
import { routesView } from './routes-view';
import { endOf, timelineView } from './timeline-view';

const inspection = JSON.parse(document.getElementById('inspection')!.textContent) as Inspection;
const { name, profiles, isStarted, beans, steps, conditions, properties, routes } = inspection;

const tabs = [
  tab('Beans', beans.length, () => new BeansView(inspection)),
  tab('Timeline', millis(endOf(steps)), () => timelineView(inspection)),
  tab('Conditions', conditions.length, () => conditionsView(inspection)),
  tab('Properties', properties.filter(({ kind }) => kind === 'set').length, () => propertiesView(inspection)),
  ...(routes ? [tab('Routes', routes.length, () => routesView(routes))] : []),
];
const main = h('main');

/** A view is built when it is first shown, and then keeps its search. */
function tab(
  label: string,
  figure: number | string,
  build: () => View,
): { id: string; link: HTMLElement; view(): View } {
  const id = label.toLowerCase();
  let view: View | undefined;
  const link = h('a', { href: `#${id}` }, label, h('span.count', figure.toLocaleString('en')));
  return { id, link, view: () => (view ??= build()) };
}

/** The address holds the tab and the bean, so the browser's history and links work. */
function route(): void {
  const [id, subject] = location.hash.slice(1).split('/');
  const current = tabs.find((each) => each.id === id) ?? tabs[0]!;
  for (const { link } of tabs) link.ariaCurrent = link === current.link ? 'page' : null;
  const view = current.view();
  if (main.firstChild !== view.element) main.replaceChildren(view.element);
  view.open?.(subject && decoded(subject));
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

document.title = `${name} · Vernal inspector`;
document.body.append(
  h(
    'header',
    h('h1', h('span.leaf'), name),
    ...profiles.map((profile) => h('span.badge', { title: 'Active profile' }, profile)),
    !isStarted && h('span.badge', 'checked, not started'),
    h('nav', ...tabs.map(({ link }) => link)),
  ),
  main,
);
addEventListener('hashchange', route);
addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  main.querySelector('input')?.select();
});
route();
