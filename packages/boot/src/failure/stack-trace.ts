import path from 'node:path';
import { mapPlaces } from './source-places';

const MOST_FRAMES = 12;

/** The frames of an error's stack. Unless `whole`, those of Node and of Vernal are left out. */
export function stackFrames(error: unknown, whole: boolean): string[] {
  const { stack } = (error ?? {}) as { stack?: unknown };
  const lines = typeof stack === 'string' ? stack.split('\n').filter((line) => /^\s+at /.test(line)) : [];
  const frames = mapPlaces(lines.map((line) => line.trim()).join('\n'), { sourcesAreMapped: true })
    .split('\n')
    .filter(Boolean);
  return whole ? frames : frames.filter((frame) => /:\d+:\d+\)?$/.test(frame) && !isOurs(frame)).slice(0, MOST_FRAMES);
}

function isOurs(frame: string): boolean {
  // In a workspace the packages lie side by side, and not under their scope's name.
  const workspace = __dirname.replace(/[\\/]boot[\\/](dist|src[\\/]failure)$/, path.sep);
  const isSibling =
    workspace !== __dirname && ['core', 'context', 'boot'].some((name) => frame.includes(workspace + name + path.sep));
  return isSibling || /[( ]node:|[\\/](@vernal|reflect-metadata)[\\/]/.test(frame);
}
