import { VernalError, type Place } from '@vernal/boot';
import { copierOf } from './copier';
import { Unwritable, type Tree } from './tree';
import type { ValueTypes } from './value-types';
import { writeTree } from './write-tree';

/** Who uses a cache, for reports: `Books.find()`. */
export interface Subject {
  readonly label: string;
  readonly place?: Place | undefined;
}

/** A cached value. Nobody gets the same object twice, so no caller can change what another reads. */
export class Entry {
  constructor(
    readonly copy: () => unknown,
    /** A promise brought it. */
    readonly wasPromised: boolean,
  ) {}
}

/** A value on its way into a store. Both stores take the same tree, and so the same values. */
export interface Snapshot {
  readonly tree: Tree;
  readonly entry: Entry;
}

export function snapshotOf(value: unknown, wasPromised: boolean, types: ValueTypes, subject: Subject): Snapshot {
  try {
    const tree = writeTree(value, types, 'value');
    return { tree, entry: new Entry(copierOf(tree, types), wasPromised) };
  } catch (error) {
    if (!(error instanceof Unwritable)) throw error;
    throw new VernalError({
      code: 'CACHE_VALUE_UNSUPPORTED',
      description: `The value of ${subject.label} cannot be cached: ${describe('value', error)}.`,
      place: subject.place,
      action: `Give plain data in its place${listing(error)}.`,
    });
  }
}

export function describe(root: string, { path, message }: Unwritable): string {
  return `${root}${path.slice(0, 10).join('')}${path.length > 10 ? '...' : ''} is ${message}`;
}

export function listing({ className }: Unwritable): string {
  return className ? `, or write { types: [${className}] } if the fields of that class are all its state` : '';
}
