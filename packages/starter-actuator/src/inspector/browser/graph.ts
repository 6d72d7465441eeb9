import type { InspectedBean } from '../inspection';
import { arrow } from './arrow';
import type { BeanIndex } from './bean-index';
import { beanAddress, button, heat, millis } from './controls';
import { h, show, svg } from './dom';
import { NODE, type Layout, type Point } from './layout';
import { Viewport } from './viewport';

const LABEL_LENGTH = 23;
const FEW_BEANS = 80;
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

  draw({ positions, notes, isVertical }: Layout, selected?: InspectedBean): void {
    // In a crowd there is no way round, and looking for one would be slow.
    const obstacles = positions.size <= FEW_BEANS ? [...positions.values()] : [];
    const edges = [...positions].flatMap(([from, start]) =>
      this.index.dependenciesOf(from).flatMap((to) => {
        const end = positions.get(to);
        return end ? [{ from, to, path: arrow(start, end, isVertical, obstacles) }] : [];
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
