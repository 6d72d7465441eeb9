// The same graph for every contestant. Each bean adds its dependencies' values to its own, so that the total proves
// that every bean was made once, with the right ones.
const MODULUS = 1_000_003;

export const indices = (count) => Array.from({ length: count }, (_, i) => i);
export const className = (i) => `Bean${i}`;
export const allClasses = (count) => indices(count).map(className).join(', ');
export const dependenciesOf = (i) => (i === 0 ? [] : [...new Set([2, 3, 5].map((divisor) => Math.floor(i / divisor)))]);

function classSource(i, decorator) {
  const parameters = dependenciesOf(i).map((j) => `bean${j}: ${className(j)}`);
  const sum = ['1', ...dependenciesOf(i).map((j) => `bean${j}.value`)].join(' + ');
  return `${decorator} export class ${className(i)} {
    value: number;
    constructor(${parameters.join(', ')}) { this.value = (${sum}) % ${MODULUS}; globalThis.total = (globalThis.total ?? 0) + this.value; }
  }`;
}

export function expectedTotal(count) {
  const values = [];
  for (const i of indices(count)) values.push(dependenciesOf(i).reduce((sum, j) => sum + values[j], 1) % MODULUS);
  return values.reduce((sum, value) => sum + value);
}

export const inOneFile = (count, decorator) =>
  indices(count)
    .map((i) => classSource(i, decorator))
    .join('\n');

const pathOf = (i) => `feature${Math.floor(i / 50)}/bean${i}`;
export const importAll = (count) =>
  indices(count)
    .map((i) => `import { ${className(i)} } from './${pathOf(i)}';`)
    .join('\n');

/** One class a file, fifty files a folder. */
export function inFiles(count, header, decorator) {
  return Object.fromEntries(
    indices(count).map((i) => {
      const imports = dependenciesOf(i).map((j) => `import { ${className(j)} } from '../${pathOf(j)}';`);
      return [`src/${pathOf(i)}.ts`, [header, ...imports, classSource(i, decorator)].join('\n')];
    }),
  );
}
