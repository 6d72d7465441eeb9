import type { AbstractClass } from '@vernal/boot';
import { InvalidRequestError, type FieldError } from '../http/response-status-error';
import { childName, type Field } from './validation';

interface Complaint {
  readonly property?: string;
  readonly value?: unknown;
  readonly constraints?: Readonly<Record<string, string>>;
  readonly children?: readonly Complaint[];
}

interface Storage {
  readonly validationMetadatas: ReadonlyMap<unknown, unknown> | readonly { readonly target: unknown }[];
}

const lineageOf = (type: unknown): unknown[] =>
  typeof type === 'function' ? [type, ...lineageOf(Object.getPrototypeOf(type))] : [];

/** Every copy of class-validator records its decorators in one global, so this loads nothing. */
export function hasConstraints(type: unknown): boolean {
  const known = (globalThis as { classValidatorMetadataStorage?: Storage }).classValidatorMetadataStorage
    ?.validationMetadatas;
  if (!known) return false;
  return lineageOf(type).some((each) =>
    'has' in known ? known.has(each) : known.some(({ target }) => target === each),
  );
}

export function isInUse(): boolean {
  return 'classValidatorMetadataStorage' in globalThis;
}

/** Both libraries are the application's to install. A package manager may keep them out of this package's sight. */
function load<T>(own: () => unknown, name: string, from: string | undefined): T | undefined {
  const { createRequire } = require('node:module') as typeof import('node:module');
  for (const attempt of [own, (): unknown => createRequire(from ?? process.argv[1]!)(name)]) {
    try {
      return attempt() as T;
    } catch (error) {
      if (!/MODULE_NOT_FOUND|INVALID_ARG/.test(String((error as NodeJS.ErrnoException).code))) throw error;
    }
  }
  return undefined;
}

export type ClassValidator = (instances: readonly (readonly [object, Field])[]) => Promise<void>;

/** Nothing when class-validator cannot be loaded. `from` is a file of the application. */
export function classValidator(from: string | undefined): ClassValidator | undefined {
  type Library = { validate(instance: object): Promise<Complaint[]> };
  const library = load<Library>(() => require('class-validator'), 'class-validator', from);
  if (!library) return undefined;
  return async (instances) => {
    const found = await Promise.all(
      instances.map(async ([instance, field]) => errorsOf(await library.validate(instance), field)),
    );
    // A nested object is checked by itself, and again if its parent has @ValidateNested.
    const errors = new Map(found.flat().map((error) => [`${error.field} ${error.message}`, error]));
    if (errors.size > 0) throw new InvalidRequestError([...errors.values()]);
  };
}

function errorsOf(complaints: readonly Complaint[], parent: Field, isList = false): FieldError[] {
  return complaints.flatMap(({ property, value, constraints = {}, children = [] }) => {
    const field =
      property === undefined
        ? parent
        : { ...parent, field: childName(parent.field, isList ? Number(property) : property) };
    const own = Object.values(constraints).map((message) => ({ ...field, message }));
    return [...own, ...errorsOf(children, field, Array.isArray(value))];
  });
}

export type Transformer = (type: AbstractClass, plain: object) => object | undefined;

/** Makes the instances of classes that carry class-transformer's decorators, such as `@Type`, and of no other. */
export function classTransformer(from: string | undefined): Transformer | undefined {
  type Library = { plainToInstance(type: unknown, plain: object): object };
  type Records = { defaultMetadataStorage: Record<string, unknown> };
  const library = load<Library>(() => require('class-transformer'), 'class-transformer', from);
  const records = load<Records>(() => require('class-transformer/cjs/storage'), 'class-transformer/cjs/storage', from);
  if (!library || !records) return undefined;
  const maps = Object.entries(records.defaultMetadataStorage).flatMap(([name, map]) =>
    name.endsWith('Metadatas') ? [map as Map<unknown, unknown>] : [],
  );
  return (type, plain) =>
    lineageOf(type).some((each) => maps.some((map) => map.has(each)))
      ? library.plainToInstance(type, plain)
      : undefined;
}
