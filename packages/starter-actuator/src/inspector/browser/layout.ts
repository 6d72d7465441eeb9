import type { InspectedBean } from '../inspection';
import type { BeanIndex } from './bean-index';

export const NODE = { width: 168, height: 30 };
const COLUMN = NODE.width + 44;
const ROW = NODE.height + 10;
/** The same two distances when the layers are rows. */
const TURNED = { column: NODE.width + 28, row: NODE.height + 54 };
const MAX_NEIGHBOURS = 14;

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Where the beans go. A bean stands to the left of those that it needs, or above them. */
export interface Layout {
  readonly isVertical: boolean;
  readonly positions: ReadonlyMap<InspectedBean, Point>;
  /** Below a column that was cut short. */
  readonly notes: readonly (Point & { readonly text: string })[];
}

/** All the given beans in layers. A tall layer is folded into several columns, so that the whole keeps its shape. */
export function overview(beans: readonly InspectedBean[], index: BeanIndex): Layout {
  const shown = new Set(beans);
  const neighbours = (bean: InspectedBean): InspectedBean[] =>
    [...index.dependenciesOf(bean), ...index.dependentsOf(bean)].filter((other) => shown.has(other));
  const isLinked = (bean: InspectedBean): boolean => neighbours(bean).length > 0;
  const rows = Math.max(12, Math.ceil(Math.sqrt((beans.length * COLUMN) / ROW)));
  const positions = new Map<InspectedBean, Point>();
  let x = 0;
  for (const layer of layersOf(beans.filter(isLinked), index)) {
    const pulls = new Map(layer.map((bean) => [bean, meanY(neighbours(bean), positions)]));
    layer.sort((a, b) => pulls.get(a)! - pulls.get(b)!);
    const folds = Math.ceil(layer.length / rows);
    for (let fold = 0; fold < folds; fold++, x += COLUMN) {
      const column = layer.filter((_bean, i) => i % folds === fold);
      stack(column, x, positions);
    }
  }

  return withLooseBeans(
    oriented({ isVertical: false, positions, notes: [] }),
    beans.filter((bean) => !positions.has(bean)),
  );
}

/** Beans without edges go in a block underneath. */
function withLooseBeans(layout: Layout, loose: readonly InspectedBean[]): Layout {
  const { left, width, bottom } = boundsOf(layout);
  const step = layout.isVertical ? TURNED.column : COLUMN;
  const columns = Math.max(Math.round(width / step), Math.ceil(Math.sqrt((loose.length * ROW) / step)));
  const pointOf = (i: number): Point => ({
    x: left + (i % columns) * step,
    y: bottom + ROW * (1 + Math.floor(i / columns)),
  });
  return {
    ...layout,
    positions: new Map([...layout.positions, ...loose.map((bean, i) => [bean, pointOf(i)] as const)]),
  };
}

/** One bean, between those that need it and those that it needs. */
export function neighbourhood(centre: InspectedBean, index: BeanIndex, reach: number): Layout {
  const positions = new Map<InspectedBean, Point>([[centre, { x: 0, y: 0 }]]);
  const notes: (Point & { text: string })[] = [];
  for (const side of [1, -1]) {
    const next = (bean: InspectedBean): InspectedBean[] =>
      side > 0 ? index.dependenciesOf(bean) : index.dependentsOf(bean);
    let column = [centre];
    for (let distance = 1; distance <= reach; distance++) {
      const found = [...new Set(column.flatMap(next))].filter((bean) => !positions.has(bean));
      const x = side * distance * COLUMN;
      column = found.slice(0, MAX_NEIGHBOURS);
      stack(column, x, positions);
      const left = found.length - column.length;
      if (left > 0) notes.push({ x, y: ((column.length + 1) / 2) * ROW, text: `and ${left} more` });
    }
  }
  return oriented({ isVertical: false, positions, notes });
}

/** Turns the layers into rows when that lets the graph be drawn larger, as it does for a deep and narrow one. */
function oriented(layout: Layout): Layout {
  const turn = <P extends Point>(point: P): P => ({
    ...point,
    x: (point.y / ROW) * TURNED.column,
    y: (point.x / COLUMN) * TURNED.row,
  });
  const positions = new Map(Array.from(layout.positions, ([bean, point]) => [bean, turn(point)]));
  const turned = { isVertical: true, positions, notes: layout.notes.map(turn) };
  const extent = ({ width, height }: { width: number; height: number }): number => Math.max(width, height);
  return extent(boundsOf(turned)) < extent(boundsOf(layout)) ? turned : layout;
}

function boundsOf({ positions }: Layout): { left: number; bottom: number; width: number; height: number } {
  const points = [{ x: 0, y: 0 }, ...positions.values()];
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [left, bottom] = [Math.min(...xs), Math.max(...ys) + NODE.height];
  return { left, bottom, width: Math.max(...xs) + NODE.width - left, height: bottom - Math.min(...ys) };
}

function stack(column: readonly InspectedBean[], x: number, positions: Map<InspectedBean, Point>): void {
  column.forEach((bean, row) => positions.set(bean, { x, y: (row - (column.length - 1) / 2) * ROW }));
}

function meanY(beans: readonly InspectedBean[], positions: ReadonlyMap<InspectedBean, Point>): number {
  const placed = beans.flatMap((bean) => positions.get(bean)?.y ?? []);
  return placed.reduce((sum, y) => sum + y, 0) / (placed.length || 1);
}

/** Peels off the beans that nothing left needs. When only cycles remain, one is broken at its first bean. */
function layersOf(beans: readonly InspectedBean[], index: BeanIndex): InspectedBean[][] {
  const waiting = new Map(beans.map((bean) => [bean, 0]));
  const adjust = (bean: InspectedBean, by: number): void => {
    for (const needed of index.dependenciesOf(bean))
      if (waiting.has(needed)) waiting.set(needed, waiting.get(needed)! + by);
  };
  for (const bean of beans) adjust(bean, 1);
  const layers: InspectedBean[][] = [];
  while (waiting.size > 0) {
    const free = [...waiting].flatMap(([bean, dependents]) => (dependents === 0 ? [bean] : []));
    const layer = free.length > 0 ? free : [waiting.keys().next().value!];
    for (const bean of layer) waiting.delete(bean);
    for (const bean of layer) adjust(bean, -1);
    layers.push(layer);
  }
  return layers;
}
