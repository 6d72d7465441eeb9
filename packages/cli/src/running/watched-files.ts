import path from 'node:path';
import { classpathCandidates } from '@vernal/context/internal';
import { watch } from 'chokidar';
import { isInside } from '../folders';
import type { Project } from '../project/project';

const SETTLE_MS = 50;
const CONFIGURATION = /^(\.env|application(-.+)?\.(ya?ml|properties))$/;
/** An install changes one of these. The lockfile comes last, when a starter that package.json has gained is there. */
export const INSTALLED = ['package.json', 'package-lock.json', 'pnpm-lock.yaml', 'yarn.lock'];
// What a running application or an editor writes must not restart it.
const NOISE = /\.(log|gz|db|sqlite3?)(-\w+)?$|\.sw\w$|~$|^\.#|^\.git$|^node_modules$/;

export interface FileWatch {
  /** Watches a further folder of resources. */
  add(folder: string): void;
  close(): Promise<void>;
}

/**
 * Calls back when the configuration or a resource has changed, or the code of a project that is not compiled.
 * Resolves once it is watching.
 */
export async function watchFiles(project: Project, onChange: (file: string) => void): Promise<FileWatch> {
  const { root, tsconfig } = project;
  const folders = [...classpathCandidates(root), path.join(root, 'config'), path.join(root, 'META-INF')];
  const isWatched = (file: string, isFolder: boolean): boolean => {
    if (file !== root && NOISE.test(path.basename(file))) return false;
    if (folders.some((folder) => isInside(file, folder) || isInside(folder, file))) return true;
    const name = path.basename(file);
    if (path.dirname(file) === root && (CONFIGURATION.test(name) || INSTALLED.includes(name))) return true;
    return !tsconfig && (isFolder || /\.[cm]?js$/.test(file));
  };
  const watcher = watch(root, {
    ignoreInitial: true,
    ignored: (file, stats) => stats !== undefined && !isWatched(path.resolve(file), stats.isDirectory()),
  });
  let timer: NodeJS.Timeout | undefined;
  watcher.on('all', (event, file) => {
    if (event.endsWith('Dir')) return;
    clearTimeout(timer);
    timer = setTimeout(onChange, SETTLE_MS, file);
  });
  await new Promise<void>((resolve, reject) => watcher.once('ready', resolve).on('error', reject));
  return {
    add(folder) {
      if (folders.includes(folder)) return;
      folders.push(folder);
      watcher.add(folder);
    },
    close() {
      clearTimeout(timer);
      return watcher.close();
    },
  };
}
