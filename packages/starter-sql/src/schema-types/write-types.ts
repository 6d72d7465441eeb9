import type { Vendor } from '../statements/tokens';
import type { ColumnDescription } from './read-tables';

/** The first that matches a column's type counts. They follow the conversions in docs/sql-values.md. */
const TYPES: Record<Vendor, [RegExp, string][]> = {
  postgresql: [
    [/^(int[248]|float[48]|oid)$/, 'number'],
    [/^bool$/, 'boolean'],
    [/^timestamp/, 'Date'],
    [/^bytea$/, 'Buffer'],
    [/^(jsonb?|interval|point|circle)$/, 'unknown'],
    [/./, 'string'],
  ],
  sqlite: [
    [/^bool/, 'boolean'],
    [/^timestamp/, 'Date'],
    [/^(json|any$|$)/, 'unknown'],
    [/^(blob|bytea)/, 'Buffer'],
    [/int(?!erval)|serial|real|floa|doub|numeric|decimal/, 'number'],
    [/./, 'string'],
  ],
  mysql: [
    [/^boolean$/, 'boolean'],
    [/^((tiny|small|medium|big)?int|float|double|bit|year)$/, 'number'],
    [/^(datetime|timestamp)$/, 'Date'],
    [/blob$|binary$/, 'Buffer'],
    [/^(json|vector|geom\w+|(multi)?(point|linestring|polygon))$/, 'unknown'],
    [/./, 'string'],
  ],
};

/** The source of a module that exports `Schema`. With `camelCase`, its names are those that `CamelCasePlugin` takes. */
export function writeTypes(columns: readonly ColumnDescription[], vendor: Vendor, camelCase: boolean): string {
  const keyOf = (name: string): string => {
    const key = camelCase ? name.replace(/(?<=[^_])_+(.)/g, (_all, next: string) => next.toUpperCase()) : name;
    return /^[A-Za-z_$][\w$]*$/.test(key) ? key : quoted(key);
  };
  const tables = new Map<string, string[]>();
  for (const column of columns) {
    if (!tables.has(column.table)) tables.set(column.table, []);
    tables.get(column.table)!.push(`    ${keyOf(column.name)}: ${typeOf(column, vendor)};\n`);
  }
  const body = [...tables].map(([table, fields]) => `  ${keyOf(table)}: {\n${fields.join('')}  };\n`).join('');
  const helpers = ['Generated', 'GeneratedAlways'].filter((name) => body.includes(`: ${name}<`));
  const imports = helpers.length > 0 ? `import type { ${helpers.join(', ')} } from '@vernal/starter-sql';\n` : '';
  return `// Written by \`vernal db types\`. Change the migrations, and run it again.\n${imports}\nexport interface Schema {\n${body}}\n`;
}

function typeOf(
  { type, labels = [], isArray, isNullable, hasDefault, isComputed }: ColumnDescription,
  vendor: Vendor,
): string {
  const item = labels.map(quoted).join(' | ') || TYPES[vendor].find(([pattern]) => pattern.test(type))![1];
  const value = isArray ? `${labels.length > 1 ? `(${item})` : item}[]` : item;
  const whole = isNullable && value !== 'unknown' ? `${value} | null` : value;
  return isComputed ? `GeneratedAlways<${whole}>` : hasDefault ? `Generated<${whole}>` : whole;
}

function quoted(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}
