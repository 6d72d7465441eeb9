import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

/** Takes some costs out of esbuild's output. No line moves, so the source map stays true. */
export function tighten(file) {
  const first = new Map();
  const code = fs
    .readFileSync(file, 'utf8')
    // Only classes need their names kept. Renaming each closure as it is made slows the hot paths.
    .replace(/^var __name = (.*);$/m, 'var __name = (target) => target, __self = $1;')
    .replace(/__name\((?=this, |_?[A-Z]\w*, )/g, '__self(')
    // One character beyond ASCII, which esbuild leaves in patterns and comments, doubles the file's size in memory.
    .replace(/[\x80-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)
    // Nothing else holds the object of exports, so it needs no copy.
    .replace(/^(var __toCommonJS = \(mod\) =>) .*;$/m, '$1 __defProp(mod, "__esModule", { value: true });')
    // Each re-export would wrap the getter once more, and every call across packages would go through all of them.
    .replace(
      '{ get: () => from[key], enumerable',
      '{ get: from.__esModule && __getOwnPropDesc(from, key).get || (() => from[key]), enumerable',
    )
    // Each source file's import has become a `require` of its own.
    .replace(/^var (\w+) = ((?:__toESM\()?require\("[^"]+"\)\)?);$/gm, (statement, name, call) => {
      if (first.has(call)) return `var ${name} = ${first.get(call)};`;
      first.set(call, name);
      return statement;
    });
  assert.ok(
    !code.includes('__self(') || code.includes(', __self = '),
    `esbuild keeps names in another way now: ${file}`,
  );
  fs.writeFileSync(file, code);
}

/** Code from a cache cannot use `import()`, so a file that Node loads does that for it. */
export function moveImportOut(file) {
  const code = fs.readFileSync(file, 'utf8');
  const moved = code.replace(/(?<=(?:\breturn|\bawait|[=>(,?:]) ?)import\(/g, 'require("./import.js")(');
  if (moved === code) return;
  fs.writeFileSync(file, moved);
  fs.writeFileSync(path.join(path.dirname(file), 'import.js'), 'module.exports = (specifier) => import(specifier);\n');
}
