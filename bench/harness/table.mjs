export const HEADER = '| Work | Vernal | Others | Result | Target | Met |\n| --- | --- | --- | --- | --- | --- |';

const figure = (value) =>
  value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(value >= 10 ? 3 : 2);
const range = ({ median, min, max }, unit) => `${figure(median)} ${unit} (${figure(min)}–${figure(max)})`;

/** A row compares Vernal's median with that of `against`, or stands alone. It has `atMost` or `atLeast` as its target. */
export function formatRow({ work, unit, results: { Vernal: own, ...others }, against, atMost, atLeast }) {
  const value = against ? own.median / others[against].median : own.median;
  const suffix = against ? '×' : unit;
  const cells = [
    work,
    range(own, unit),
    Object.entries(others)
      .map(([name, result]) => `${name} ${range(result, unit)}`)
      .join('; '),
    against ? `${value.toFixed(2)} × ${against}` : `${figure(value)} ${unit}`,
    atMost === undefined ? `≥ ${atLeast} ${suffix}` : `≤ ${atMost} ${suffix}`,
    (atMost === undefined ? value >= atLeast : value <= atMost) ? 'yes' : '**no**',
  ];
  return `| ${cells.join(' | ')} |`;
}
