import type { Inspection } from '@vernal/starter-actuator';
import { counted } from '../terminal';

/**
 * The singletons as they became ready, and then the beans that a start does not make. Then any routes. Unless it is to
 * show all, the only beans of libraries are those that the application's own are given.
 */
export function beanTable({ beans, routes }: Inspection, showsAll: boolean): string {
  const own = beans.filter(({ isLibrary }) => !isLibrary);
  const near = new Set(own.flatMap(({ name, dependencies }) => [name, ...dependencies]));
  const rows = beans
    .filter(({ name }) => showsAll || near.has(name))
    .toSorted((a, b) => (a.order ?? beans.length + 1) - (b.order ?? beans.length + 1))
    .map(({ order, name, type = '', scope, place = '', dependencies, isLibrary }) => [
      String(order ?? '-'),
      name,
      scope === 'singleton' ? type : `${type} (${scope})`,
      place,
      showsAll || !isLibrary ? dependencies.join(', ') : '',
    ]);
  const hidden = beans.length - rows.length;
  const rest = hidden > 0 ? `\nAnd ${counted(hidden, 'bean')} of Vernal and other packages, which --all lists.` : '';
  const table = aligned([['#', 'Bean', 'Type', 'Where', 'Depends on'], ...rows]) + rest;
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
