// Gives the installed LIBRARY. The copy beside this file loads faster, and stands in for it as long as the library and
// each of its dependencies have the very versions that the copy was made from.
const fs = require('node:fs');
const Module = require('node:module');
const path = require('node:path');

/** As Node would find it. `require.resolve` takes several times as long, which would undo the gain. */
function installedFolder(name, from) {
  for (let folder = from; ; folder = path.dirname(folder)) {
    const candidate = path.join(folder, 'node_modules', name);
    if (fs.existsSync(candidate)) return fs.realpathSync.native(candidate);
    if (folder === path.dirname(folder)) return undefined;
  }
}

function isInstalled(name, { version, needs }, from) {
  const folder = installedFolder(name, from);
  // pnpm marks the folder of a package that it has patched.
  if (!folder || folder.includes('patch_hash=')) return false;
  const manifest = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
  if (manifest.name !== name || manifest.version !== version) return false;
  return Object.entries(needs).every(([other, wanted]) => isInstalled(other, wanted, folder));
}

function copyStandsIn() {
  try {
    // A bundle holds the installed library alone, since no bundler follows `module.require`.
    return module instanceof Module && isInstalled('LIBRARY', 'VERSIONS', __dirname);
  } catch {
    return false;
  }
}

function copy() {
  module.require('../code-cache.js')('vendor/LIBRARY.prebuilt.js');
  return module.require(path.join(__dirname, 'LIBRARY.prebuilt.js'));
}

module.exports = copyStandsIn() ? copy() : require('LIBRARY');
