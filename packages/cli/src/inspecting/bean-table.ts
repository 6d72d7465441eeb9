import type { Inspection } from '@vernal/starter-actuator';

/** The singletons as they became ready, and then the beans that a start does not make. Then any routes. */
export function beanTable({ beans, routes }: Inspection): string {
  const rows = beans
    .toSorted((a, b) => (a.order ?? beans.length + 1) - (b.order ?? beans.length + 1))
    .map(({ order, name, type = '', scope, place = '', dependencies }) => [
      String(order ?? '-'),
      name,
      scope === 'singleton' ? type : `${type} (${scope})`,
      place,
      dependencies.join(', '),
    ]);
  const table = aligned([['#', 'Bean', 'Type', 'Where', 'Depends on'], ...rows]);
  if (!routes?.length) return table;
  const titles = ['Verb', 'Route', 'Handler', routes.some(({ access }) => access) ? 'Who may call it' : ''];
  const listed = routes.map(({ method, path, handler, access }) => [method, path, handler, access]);
  return `${table}\n\n${aligned([titles, ...listed])}`;
}

function aligned(table: readonly string[][]): string {
  const widths = table[0]!.map((_title, column) => table.reduce((most, row) => Math.max(most, row[column]!.length), 0));
  return table
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]!))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
