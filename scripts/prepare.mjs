// npm runs this in its own clone when the repository is installed from git, after installing the dependencies there.
import fs from 'node:fs';
import path from 'node:path';
import { root } from './workspace.mjs';

// pnpm runs it too, whenever it installs the workspace. There, building is a step of its own.
if (!process.env.npm_config_user_agent?.startsWith('pnpm/') && fs.existsSync(path.join(root, 'node_modules'))) {
  await import('./build.mjs');
}
