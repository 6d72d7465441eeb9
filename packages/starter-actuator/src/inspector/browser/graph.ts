import type { InspectedBean } from '../inspection';
import type { BeanIndex } from './bean-index';
import { beanAddress, button, heat, millis } from './controls';
import { h, show, svg } from './dom';
import { NODE, type Layout, type Point } from './layout';
import { Viewport } from './viewport';

const LABEL_LENGTH = 25;
const FEW_EDGES = 150;

/** Draws a layout. Pointing at a bean lights its edges, and a click selects it. */
export class Graph {
  readonly #scene = svg('g') as SVGGraphicsElement;
  readonly #lit = svg('path.lit');
  readonly #canvas = svg('svg', { 'aria-label': 'Dependency graph' }, this.#scene);
  readonly #viewport = new Viewport(this.#canvas, this.#scene);
  readonly element = h(
    'div.graph',
    this.#canvas,
    h(
      'p.legend',
      'Arrows point at dependencies',
      h('span.key.warm', '10 ms'),
      h('span.key.hot', '100 ms'),
      h('span.key.library', 'library'),
    ),
    h(
      'div.choice.zoom',
      button('−', () => this.#viewport.zoom(1 / 1.5), 'Zoom out'),
      button('Fit', () => this.#viewport.fit()),
      button('+', () => this.#viewport.zoom(1.5), 'Zoom in'),
    ),
  );

  constructor(private readonly index: BeanIndex) {}

  draw({ positions, notes }: Layout, selected?: InspectedBean): void {
    const edges = [...positions].flatMap(([from, start]) =>
      this.index.dependenciesOf(from).flatMap((to) => {
        const end = positions.get(to);
        return end ? [{ from, to, path: arrow(start, end) }] : [];
      }),
    );
    const light = (bean: InspectedBean | undefined): void => {
      const own = edges.filter(({ from, to }) => from === bean || to === bean);
      this.#lit.setAttribute('d', own.map(({ path }) => path).join(''));
    };
    const nodes = Array.from(positions, ([bean, point]) => {
      const node = nodeOf(bean, point, bean === selected);
      node.addEventListener('pointerenter', () => light(bean));
      node.addEventListener('pointerleave', () => light(selected));
      return node;
    });
    show(this.#scene, [
      svg(`g.edges.${edges.length > FEW_EDGES ? 'many' : ''}`, ...edges.map(({ path }) => svg('path', { d: path }))),
      this.#lit,
      ...nodes,
      ...notes.map(({ x, y, text }) => svg('text.more', { x: x + NODE.width / 2, y: y + NODE.height / 2 }, text)),
    ]);
    light(selected);
    this.#viewport.fit();
  }
}

function nodeOf({ name, ownMs, isLibrary, order }: InspectedBean, { x, y }: Point, isSelected: boolean): SVGElement {
  const classes = [heat(ownMs), isLibrary && 'library', order === undefined && 'unmade', isSelected && 'selected'];
  const label = name.length > LABEL_LENGTH ? `${name.slice(0, 14)}…${name.slice(15 - LABEL_LENGTH)}` : name;
  return svg(
    `a.node.${classes.filter(Boolean).join('.')}`,
    // The list beside the graph is the way for a keyboard.
    { href: beanAddress(name), transform: `translate(${x} ${y})`, tabindex: -1 },
    svg('title', ownMs === undefined ? name : `${name}, ${millis(ownMs)}`),
    svg('rect', { ...NODE, rx: 7 }),
    svg('text', { x: NODE.width / 2, y: NODE.height / 2 }, label),
  );
}

function arrow(from: Point, to: Point): string {
  const [x1, y1, x2, y2] = [from.x + NODE.width, from.y + NODE.height / 2, to.x - 1, to.y + NODE.height / 2];
  const bend = Math.max(24, (x2 - x1) / 2);
  return `M${x1} ${y1}C${x1 + bend} ${y1} ${x2 - bend - 6} ${y2} ${x2 - 6} ${y2}H${x2}m-5 -3.5l5 3.5l-5 3.5`;
}
