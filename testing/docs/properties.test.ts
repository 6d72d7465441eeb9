import fs from 'node:fs';
import path from 'node:path';
import { application, run, workspace } from '../application';
import { firstColumn } from './markdown';

const PACKAGES = fs.readdirSync(path.join(workspace, 'packages')).filter((name) => name !== 'cli');
const KEY = /(?<=['`])(?:spring|springdoc|server|management|logging|local)\.[a-z][\w.${}-]*(?=['`])/g;
// These only look like keys.
const NOT_KEYS = /^spring\.(log$|factories$|beans\.|context\.|boot\.application\.)|^server\.ports$/;

// The source names these without a dot, or in parts.
const UNDOTTED = ['debug', 'trace', 'info', 'logging.level', 'logging.group'];

/** The keys that the source names, with `*` for a part that it computes. */
function literalKeys(): string[] {
  const sources = PACKAGES.flatMap((name) => {
    const src = path.join(workspace, 'packages', name, 'src');
    const files = fs
      .readdirSync(src, { recursive: true, encoding: 'utf8' })
      .filter((file) => /(?<!\.test|\.fixture)\.ts$/.test(file));
    return files.map((file) => fs.readFileSync(path.join(src, file), 'utf8').replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, ''));
  });
  const keys = sources.flatMap((source) => source.match(KEY) ?? []).map((key) => key.replace(/\$\{.*?\}/g, '*'));
  return keys.filter((key) => !NOT_KEYS.test(key));
}

/** The keys that the properties classes of every package bind. */
async function boundKeys(): Promise<string[]> {
  const main = `
    const boot = require('@vernal/boot');
    for (const name of ${JSON.stringify(PACKAGES)}) require('@vernal/' + name);
    const declared = [...require('@vernal/core/internal').DecoratedFile.byPath.values()].flatMap((file) => file.classes);
    const dashed = (name) => require('@vernal/context/internal').NameElement.canonical(name);
    const isGroup = (value) => (value?.constructor === Object && Object.keys(value).length > 0) ||
      value?.constructor?.toString().startsWith('class') && !value.constructor.parse;
    const list = (prefix, bean) => Object.entries(bean).forEach(([field, value]) =>
      isGroup(value) ? list(prefix + '.' + dashed(field), value) : console.log('> ' + prefix + '.' + dashed(field)));
    for (const type of declared) {
      const { prefix } = boot.findAnnotation(type, boot.ConfigurationProperties) ?? {};
      if (prefix) list(prefix, new type());
    }`;
  const { said, output } = await run(application({ 'dist/main.js': main }, { uses: PACKAGES }));
  expect(output).toContain('> server.port');
  return said;
}

/** A name that starts with a dot continues the one before it. */
function documentedKeys(): string[] {
  const names = firstColumn('docs/properties.md');
  return names.map((name, i) =>
    (name.startsWith('.') ? names[i - 1].replace(/\.[^.]+$/, name) : name).replace(/<\w+>/g, '*'),
  );
}

/** Whether two keys agree for as far as the shorter one goes. */
function overlap(a: string, b: string): boolean {
  const [first, second] = [a.split('.'), b.split('.')];
  return first.every((part, i) => i >= second.length || part === second[i] || part === '*' || second[i] === '*');
}

test('docs/properties.md lists every property that Vernal reads, and no other', async () => {
  const read = [...new Set([...literalKeys(), ...(await boundKeys()), ...UNDOTTED])];
  const documented = documentedKeys();
  expect(read.filter((key) => !documented.some((row) => overlap(key, row)))).toEqual([]);

  // A mere prefix vouches only for a row that leaves the rest open.
  const isVouchedFor = (row: string) =>
    read.some((key) => overlap(key, row) && key.split('.').length >= row.replace(/\.\*.*/, '').split('.').length);
  expect(documented.filter((row) => !isVouchedFor(row))).toEqual([]);
});
