import { NODE, type Point } from './layout';

const HEAD = 5;
const TURN = 40;
const CLEARANCE = 5;

/** The path from one bean to another. It goes round those between them, since behind one it would seem to end there. */
export function arrow(from: Point, to: Point, isVertical: boolean, obstacles: readonly Point[]): string {
  // "Along" is the direction in which the layers follow each other.
  const [length, breadth] = isVertical ? [NODE.height, NODE.width] : [NODE.width, NODE.height];
  const along = ({ x, y }: Point): number => (isVertical ? y : x);
  const across = ({ x, y }: Point): number => (isVertical ? x : y) + breadth / 2;
  const at = (a: number, b: number): string => (isVertical ? `${b} ${a}` : `${a} ${b}`);
  const curve = (a1: number, b1: number, a2: number, b2: number): string => {
    const bend = Math.max(16, (a2 - a1) / 2);
    return `C${at(a1 + bend, b1)} ${at(a2 - bend, b2)} ${at(a2, b2)}`;
  };

  const [start, end, first, last] = [along(from) + length, along(to) - 1 - HEAD, across(from), across(to)];
  const between = obstacles.filter((point) => along(point) > along(from) && along(point) < along(to)).map(across);
  const reach = breadth / 2 + CLEARANCE;
  const lane = [first, last, ...between.flatMap((middle) => [middle - reach - 9, middle + reach + 9])]
    .filter((candidate) => between.every((middle) => Math.abs(candidate - middle) >= reach))
    .sort((a, b) => Math.abs(2 * a - first - last) - Math.abs(2 * b - first - last))[0]!;
  const body =
    between.length === 0
      ? curve(start, first, end, last)
      : `${curve(start, first, start + TURN, lane)}L${at(end - TURN, lane)}${curve(end - TURN, lane, end, last)}`;
  const tip = at(end + HEAD, last);
  return `M${at(start, first)}${body}L${tip}M${at(end, last - 3.5)}L${tip}L${at(end, last + 3.5)}`;
}
