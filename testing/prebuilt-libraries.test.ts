import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { workspace } from './application';
import { scratchFolder } from './scratch';

const manifestOf = (folder) => JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));

/** Lays a library out as npm does, with its dependencies beside it. */
function install(name, from, into) {
  const folder = path.dirname(createRequire(path.join(from, 'package.json')).resolve(`${name}/package.json`));
  fs.cpSync(folder, path.join(into, 'node_modules', name), { recursive: true, dereference: true });
  for (const other of Object.keys(manifestOf(folder).dependencies ?? {})) install(other, folder, into);
}

describe.each([
  ['yaml', 'boot', 'yaml', 'Lexer'],
  ['fast-glob', 'context', 'fast-glob', 'sync'],
  ['fast-glob', 'context', 'braces', 'sync'],
])('%s in %s', (library, owner, overridden, member) => {
  const home = path.join(workspace, 'packages', owner);

  test(`is a dependency, whose prebuilt copy gives way to another version of ${overridden}`, () => {
    expect(manifestOf(home).dependencies).toHaveProperty([library]);
    const dir = scratchFolder();
    fs.cpSync(path.join(home, 'dist/vendor'), path.join(dir, 'vendor'), { recursive: true });
    fs.cpSync(path.join(home, 'dist/code-cache.js'), path.join(dir, 'code-cache.js'));
    install(library, home, dir);
    const probe = `const { ${member} } = require('./vendor/${library}.js');
      const loaded = (part) => Object.keys(require.cache).some((file) => file.includes(part));
      console.log(typeof ${member}, loaded('.prebuilt.js'), loaded(require('path').join('node_modules', '${overridden}')));`;
    const loads = () => execFileSync(process.execPath, ['-e', probe], { cwd: dir, encoding: 'utf8' }).trim();
    expect(loads()).toBe('function true false');

    const folder = path.join(dir, 'node_modules', overridden);
    fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ ...manifestOf(folder), version: '99.0.0' }));
    expect(loads()).toBe('function false true');
  });
});

test('prom-client is pinned, since the actuator loads private files of it', () => {
  expect(manifestOf(path.join(workspace, 'packages/starter-actuator')).dependencies['prom-client']).toMatch(/^[\d.]+$/);
});
