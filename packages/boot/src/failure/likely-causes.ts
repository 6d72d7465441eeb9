import fs from 'node:fs';
import path from 'node:path';
import { MultipleProblemsError, NoSuchBeanDefinitionError, VernalError, type Problem } from '@vernal/context';
import { PackageJson } from '@vernal/context/internal';
import { bundle } from '@vernal/core/internal';
import { MANIFEST } from '../manifests/manifest';
import { addCommand } from './add-command';
import { causeChain, restate } from './failure-analyzer';
import { mapPlaces } from './source-places';

// The container advises on what it can see. These causes lie in the project around it, and their fix comes first.

export interface Surroundings {
  readonly root: string;
  /** The packages whose manifests are active. */
  readonly starters: ReadonlySet<string>;
}

const SOURCE = /^(.+\.[cm]?tsx?):\d+:\d+$/;
const PLACE = /(?<=^|[\s(])(?:[A-Za-z]:)?[\\/][^\n()]*?\.[cm]?[jt]sx?:\d+:\d+/gm;

/** Rewrites each of an error's problems, in its report, that has such a cause. */
export function withLikelyCauses(report: string, error: unknown, around: Surroundings): string {
  if (bundle || !(error instanceof VernalError)) return report;
  if (error instanceof MultipleProblemsError)
    return error.errors.reduce((text, each) => withLikelyCauses(text, each, around), report);
  const better = staleOutput(error, around) ?? inactiveStarter(error, around);
  return better ? report.replace(error.message, () => restate(error, better)) : report;
}

function staleOutput({ message, details, action }: VernalError, { root }: Surroundings): Partial<Problem> | undefined {
  const stale = [...new Set(message.match(PLACE))].flatMap((place) => {
    const source = SOURCE.exec(mapPlaces(place))?.[1];
    if (!source || fs.existsSync(source)) return [];
    // A deployment has none of its sources, and a library need not ship them.
    const [top = ''] = path.relative(root, source).split(path.sep);
    const isAmongSources = !['..', 'node_modules'].includes(top) && fs.existsSync(path.join(root, top));
    // Under --enable-source-maps, a place from a stack is that in the source already.
    const output = SOURCE.test(place) ? 'A file in the output' : place.replace(/:\d+:\d+$/, '');
    return isAmongSources ? [`${output} was compiled from ${source}, which is gone`] : [];
  });
  if (stale.length === 0) return undefined;
  const fix = 'Delete that output, or compile with `vernal compile`, which does. `tsc` leaves it there.';
  return {
    details: [...details, ['Stale', [...new Set(stale)].join('\n')]],
    action: action && !action.includes('stale') ? `${fix}\nIf that is not the cause: ${action}` : fix,
  };
}

function inactiveStarter(error: VernalError, { root, starters }: Surroundings): Partial<Problem> | undefined {
  if (error.code !== 'BEAN_NOT_DECORATED' && error.code !== 'BEAN_MISSING') return undefined;
  // Whoever has narrowed the context, as a test does, knows better.
  if (error.details.some(([label]) => label === 'Context')) return undefined;
  // Another bean of the type shows that its starter is at work.
  if (error.details.some(([label, text]) => label === 'Close' && text?.includes('"'))) return undefined;
  const type = causeChain(error).find((link) => link instanceof NoSuchBeanDefinitionError)?.beanType;
  const starter = type && starterExporting(type);
  if (!starter || starters.has(starter)) return undefined;
  const command = addCommand(starter);
  const fix = PackageJson.in(root).dependencies?.vernal
    ? 'List it under "vernal.starters" in package.json'
    : 'List it under "dependencies" in package.json, and not "devDependencies"';
  return {
    description: `Nothing provides ${type.name}, because ${starter} is installed but not active.`,
    details: error.details.filter(([label]) => label !== 'Declared'),
    action: `${fix}.${command ? ` ${command} does that.` : ''}`,
  };
}

function starterExporting(type: { readonly name: string }): string | undefined {
  for (const [file, loaded] of Object.entries(require.cache)) {
    const exports: unknown = loaded?.exports;
    if (!exports || !Object.hasOwn(exports, type.name) || Reflect.get(exports, type.name) !== type) continue;
    let folder = path.dirname(file);
    while (!PackageJson.in(folder).name && folder !== path.dirname(folder)) folder = path.dirname(folder);
    if (fs.existsSync(path.join(folder, MANIFEST))) return PackageJson.in(folder).name;
  }
  return undefined;
}
