import type { InspectedBean, Inspection } from '../inspection';
import { beanDetails, beanLink, bySlowest, highlights } from './bean-details';
import { BeanIndex } from './bean-index';
import { beanAddress, choice, count, search, type View } from './controls';
import { h, show } from './dom';
import { Graph } from './graph';
import { neighbourhood, overview } from './layout';

const ORDERS = {
  Order: (a: InspectedBean, b: InspectedBean) => (a.order ?? 1e9) - (b.order ?? 1e9),
  Slowest: bySlowest,
  Name: (a: InspectedBean, b: InspectedBean) => a.name.localeCompare(b.name),
};

/** The list of beans, the graph of those in it or of the selected one, and a panel of details. */
export class BeansView implements View {
  readonly element: HTMLElement;
  readonly #index: BeanIndex;
  readonly #graph: Graph;
  readonly #search = search('Search beans', () => this.#filter());
  readonly #order = choice(['Order', 'Slowest', 'Name'], () => this.#list());
  readonly #scope = choice(['Application', 'All'], () => this.#filter());
  readonly #reach = choice(['Direct', 'Two steps', 'Four steps'], () => this.#draw());
  readonly #rows = h('div.rows');
  readonly #total = h('span.quiet', { role: 'status' });
  readonly #focusBar = h('div.focus', h('a.back', { href: '#beans' }, '← Whole graph'), this.#reach.element);
  readonly #panel = h('aside.panel');
  #listed: InspectedBean[] = [];
  #selected: InspectedBean | undefined;

  constructor(private readonly inspection: Inspection) {
    this.#index = new BeanIndex(inspection.beans);
    this.#graph = new Graph(this.#index);
    this.#graph.element.append(this.#focusBar);
    const controls = [this.#search.element, this.#order.element, h('div.spread', this.#scope.element, this.#total)];
    const list = h('div.list', h('div.tools', ...controls), this.#rows);
    this.element = h('section.beans', list, this.#graph.element, this.#panel);
    this.#search.element.addEventListener('keydown', ({ key }) => {
      if (key === 'Enter' && this.#listed[0]) location.hash = beanAddress(this.#listed[0].name);
    });
    this.#list();
  }

  open(name: string | undefined): void {
    const selected = (this.#selected = name === undefined ? undefined : this.#index.get(name));
    show(this.#panel, selected ? beanDetails(selected, this.#index, this.inspection) : highlights(this.#index));
    this.#panel.scrollTop = 0;
    this.#focusBar.hidden = !selected;
    this.#mark();
    this.#draw();
  }

  /** A new search is about the whole graph again. */
  #filter(): void {
    this.#list();
    if (this.#selected) history.pushState(null, '', '#beans');
    this.open(undefined);
  }

  #list(): void {
    const { beans } = this.inspection;
    const found = beans.filter(({ name, type, place, aliases }) => this.#search.matches(name, type, place, ...aliases));
    const own = found.filter(({ isLibrary }) => !isLibrary);
    // A search that only libraries answer should not come up empty.
    this.#listed = (this.#scope.value === 'All' || own.length === 0 ? found : own).sort(ORDERS[this.#order.value]);
    const rows = this.#listed.map((bean) => beanLink(bean, h('span.rank', String(bean.order ?? '·'))));
    show(this.#rows, rows.length > 0 ? rows : [h('p.empty', 'No bean matches. If one is missing, see Conditions.')]);
    this.#total.textContent = count(rows.length, 'bean');
    this.#mark();
  }

  #mark(): void {
    this.#rows.querySelector('[aria-current]')?.removeAttribute('aria-current');
    const row = this.#selected && this.#rows.children[this.#listed.indexOf(this.#selected)];
    row?.setAttribute('aria-current', 'true');
    row?.scrollIntoView({ block: 'nearest' });
  }

  #draw(): void {
    const reach = { Direct: 1, 'Two steps': 2, 'Four steps': 4 }[this.#reach.value];
    const selected = this.#selected;
    // What the listed beans need is drawn too, since a slow start is often a library's bean.
    const shown = [...new Set([...this.#listed, ...this.#listed.flatMap((bean) => this.#index.dependenciesOf(bean))])];
    const layout = selected ? neighbourhood(selected, this.#index, reach) : overview(shown, this.#index);
    this.#graph.draw(layout, selected);
  }
}
