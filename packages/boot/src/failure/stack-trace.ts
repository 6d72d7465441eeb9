import path from 'node:path';
import { originAt, type Place } from '@vernal/context';
import { mapPlaces } from './source-places';

const MOST_FRAMES = 12;

export function stackFrames(error: unknown): string[] {
  const { stack } = (error ?? {}) as { stack?: unknown };
  const lines = typeof stack === 'string' ? stack.split('\n').filter((line) => /^\s+at /.test(line)) : [];
  const mapped = mapPlaces(lines.map((line) => line.trim()).join('\n'), { sourcesAreMapped: true });
  return mapped.split('\n').filter(Boolean);
}

/** The first few that are neither Node's nor Vernal's. */
export function ownFrames(error: unknown): string[] {
  const own = stackFrames(error).filter((frame) => /:\d+:\d+\)?$/.test(frame) && !isOurs(frame));
  return own.slice(0, MOST_FRAMES);
}

/** In a workspace the packages lie side by side, and not under their scope's name. */
const WORKSPACE = /^(.+[\\/])boot[\\/](?:dist|src[\\/]failure)$/.exec(__dirname)?.[1];
const INSTALLED = /[\\/]@vernal[\\/]/;

function isOurs(frame: string): boolean {
  const isSibling =
    WORKSPACE && ['core', 'context', 'boot'].some((name) => frame.includes(WORKSPACE + name + path.sep));
  return isSibling || INSTALLED.test(frame) || /[( ]node:|[\\/]reflect-metadata[\\/]/.test(frame);
}

/** Whether a place is in the build of one of Vernal's own packages. */
export function isInVernal(place: Place): boolean {
  const isSibling =
    WORKSPACE && place.file.startsWith(WORKSPACE) && /^[\w-]+[\\/]dist[\\/]/.test(place.file.slice(WORKSPACE.length));
  return isSibling || INSTALLED.test(place.file) || INSTALLED.test(mapPlaces(originAt(place).description));
}
