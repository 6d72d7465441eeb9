// A second copy of these stops the start, since it may have been given classes that no other copy can see.
const REFUSED = ['@vernal/core', '@vernal/context', '@vernal/boot'];

/**
 * The last line of a package. If another copy of the same version has been loaded, it hands out that one's exports,
 * so that a library with a copy of its own gets the application's classes and decorators.
 */
export function shareCopies({ name, version }) {
  if (REFUSED.includes(name)) return '';
  const copies = `(globalThis[Symbol.for('vernal.packages')] ??= {})`;
  const first = `${copies}[${JSON.stringify(`${name}@${version}`)}]`;
  // The same file again is a test runner's fresh load. A plain assignment would hide the names from Node's import.
  return `((first) => first.file === __filename ? (first.exports = module.exports) : Object.assign(module, { exports: first.exports }))(${first} ??= { file: __filename });`;
}
