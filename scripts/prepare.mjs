// npm runs this in its own clone when the repository is installed from git, after installing the dependencies there.
import fs from 'node:fs';
import path from 'node:path';
import { root, workspaceFolders } from './workspace.mjs';

// pnpm runs it too, whenever it installs the workspace. There, building is a step of its own.
if (!process.env.npm_config_user_agent?.startsWith('pnpm/') && fs.existsSync(path.join(root, 'node_modules'))) {
  await import('./build.mjs');
  // npm sets this in the clone that it makes for itself.
  if (process.env._PACOTE_NO_PREPARE_) workspaceFolders('packages').forEach(dropWhatUsersDoNotNeed);
}

/** The root links to the packages, and a project's next `npm install` would add their test tools and their peers. */
function dropWhatUsersDoNotNeed(folder) {
  const file = path.join(folder, 'package.json');
  const manifest = JSON.parse(fs.readFileSync(file, 'utf8'));
  delete manifest.devDependencies;
  for (const name of Object.keys(manifest.peerDependencies ?? {}))
    if (!name.startsWith('@vernal/')) (manifest.peerDependenciesMeta ??= {})[name] = { optional: true };
  fs.writeFileSync(file, `${JSON.stringify(manifest, undefined, 2)}\n`);
}
