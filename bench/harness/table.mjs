export const HEADER = '| Work | Vernal | Others | Result | Target | Met |\n| --- | --- | --- | --- | --- | --- |';

const figure = (value) =>
  value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(value >= 10 ? 3 : 2);
const range = ({ median, min, max }, unit) => `${figure(median)} ${unit} (${figure(min)}–${figure(max)})`;

/**
 * A row compares Vernal's median with that of `against`, or stands alone. With `above`, it compares what each takes
 * beyond that contestant. Its target is `atMost` or `atLeast`, and to be below those of `aheadOf`.
 */
export function formatRow({ work, unit, results, against, above, atMost, atLeast, aheadOf = [] }) {
  const { Vernal: own, ...others } = results;
  const floor = above ? others[above].median : 0;
  const value = against ? (own.median - floor) / (others[against].median - floor) : own.median;
  const suffix = against ? '×' : unit;
  const bound = atMost === undefined ? `≥ ${atLeast} ${suffix}` : `≤ ${atMost} ${suffix}`;
  const isWithin = atMost === undefined ? value >= atLeast : value <= atMost;
  const hasTarget = (atMost ?? atLeast) !== undefined;
  const cells = [
    work,
    range(own, unit),
    Object.entries(others)
      .map(([name, result]) => `${name} ${range(result, unit)}`)
      .join('; '),
    against ? `${value.toFixed(2)} × ${against}${above ? "'s overhead" : ''}` : `${figure(value)} ${unit}`,
  ];
  const verdict = [
    aheadOf.length > 0 ? `${bound}, and ahead of ${aheadOf.join(' and ')}` : bound,
    isWithin && aheadOf.every((name) => own.median < others[name].median) ? 'yes' : '**no**',
  ];
  return `| ${[...cells, ...(hasTarget ? verdict : ['none', ''])].join(' | ')} |`;
}
