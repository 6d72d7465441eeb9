import type { Inspection } from '@vernal/starter-actuator';

/** The beans of libraries, then the application's own, which so stay in view in a terminal, and then any routes. */
export function beanTable({ beans, routes = [] }: Inspection): string {
  // The singletons as they became ready, and then the beans that a start does not make.
  const inOrder = beans.toSorted((a, b) => (a.order ?? beans.length + 1) - (b.order ?? beans.length + 1));
  const beansOf = (ofLibrary: boolean): string[][] =>
    inOrder
      .filter(({ isLibrary }) => isLibrary === ofLibrary)
      .map(({ order, name, type = '', scope, place = '', dependencies }) => [
        String(order ?? '-'),
        name,
        scope === 'singleton' ? type : `${type} (${scope})`,
        place,
        dependencies.join(', '),
      ]);
  const tables = [
    [['#', 'Bean of a library', 'Type', 'Where', 'Depends on'], ...beansOf(true)],
    [['#', 'Bean', 'Type', 'Where', 'Depends on'], ...beansOf(false)],
    [
      ['Verb', 'Route', 'Handler', routes.some(({ access }) => access) ? 'Who may call it' : ''],
      ...routes.map(({ method, path, handler, access }) => [method, path, handler, access]),
    ],
  ];
  return tables
    .filter((table) => table.length > 1)
    .map(aligned)
    .join('\n\n');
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
