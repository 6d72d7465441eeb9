import path from 'node:path';
import { lineageOf, optionalLibrary } from './optional-library';

interface Options {
  readonly name?: string;
  readonly groups?: readonly string[];
  readonly toPlainOnly?: boolean;
}

interface Transform {
  readonly options?: Options;
  transformFn(given: { value: unknown; key: string; obj: object; type: number; options: object }): unknown;
}

/** One use of `@Type`. */
interface Named {
  readonly reflectedType?: unknown;
  readonly options?: { readonly discriminator?: object };
  readonly typeFunction?: (given: object) => unknown;
}

interface Library {
  plainToInstance(type: unknown, plain: object): object;
  plainToClassFromExist(instance: object, plain: object): object;
}

/** What is read of class-transformer's record of its decorators. */
interface Storage {
  readonly _typeMetadatas: ReadonlyMap<unknown, unknown>;
  readonly _transformMetadatas: ReadonlyMap<unknown, ReadonlyMap<string, readonly Transform[]>>;
  readonly _exposeMetadatas: ReadonlyMap<unknown, unknown>;
  readonly _excludeMetadatas: ReadonlyMap<unknown, unknown>;
  getStrategy(type: unknown): 'excludeAll' | 'exposeAll' | 'none';
  getExposedProperties(type: unknown, direction: number): string[];
  getExcludedProperties(type: unknown, direction: number): string[];
  findExposeMetadata(type: unknown, member: string): { options?: Options } | undefined;
  findExposeMetadataByCustomName(type: unknown, name: string): { propertyName: string } | undefined;
  findTransformMetadatas(type: unknown, member: string, direction: number): Transform[];
  findTypeMetadata(type: unknown, member: string): Named | undefined;
}

export interface Output {
  readonly name: string;
  read(instance: object): unknown;
}

const [TO_INSTANCE, TO_PLAIN] = [0, 1];
const hasGroups = (options: Options | undefined): boolean => !!options?.groups?.length;
export const isPlain = (value: object): boolean =>
  !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype);

/** What class-transformer's decorators say, where the application has that library. */
export class ClassTransformer {
  /** Its record is one for the process, and so is this. */
  static found: ClassTransformer | undefined;
  static readonly #searched = new Set<string>();
  #library: Library | undefined;

  private constructor(
    private readonly storage: Storage,
    private readonly from: string | undefined,
  ) {}

  /** Loads the record alone, which is one small file. `from` is a file of the application. */
  static lookFor(from: string | undefined): ClassTransformer | undefined {
    const folder = path.dirname(from ?? '');
    if (this.found || this.#searched.has(folder)) return this.found;
    this.#searched.add(folder);
    const records = optionalLibrary<{ defaultMetadataStorage: Storage }>(
      () => require('class-transformer/cjs/storage'),
      'class-transformer/cjs/storage',
      from,
    );
    return (this.found = records && new ClassTransformer(records.defaultMetadataStorage, from));
  }

  // On the way in

  /** Whether a class has any of its decorators. */
  makes(type: unknown): boolean {
    const { _typeMetadatas, _transformMetadatas, _exposeMetadatas, _excludeMetadatas } = this.storage;
    const records = [_typeMetadatas, _transformMetadatas, _exposeMetadatas, _excludeMetadatas];
    return lineageOf(type).some((each) => records.some((record) => record.has(each)));
  }

  /** A constructor that takes arguments is not called. */
  toInstance(type: new () => object, plain: object): object {
    this.#library ??= optionalLibrary(() => require('class-transformer'), 'class-transformer', this.from);
    if (type.length === 0) return this.#library!.plainToInstance(type, plain);
    return this.#library!.plainToClassFromExist(Object.create(type.prototype as object) as object, plain);
  }

  /** The library would copy the instances among the values, such as files, and transform those that it has made again. */
  toInstanceKeeping(type: new () => object, values: Record<string, unknown>): object {
    const kept = new Map<unknown, unknown>();
    const standIn = (value: unknown): unknown => {
      if (Array.isArray(value)) return value.map(standIn);
      if (typeof value !== 'object' || !value || value instanceof Date || isPlain(value)) return value;
      const mark = Symbol();
      kept.set(mark, value);
      return mark;
    };
    const restore = (value: unknown): unknown =>
      Array.isArray(value) ? value.map(restore) : (kept.get(value) ?? value);
    const given = Object.entries(values).map(([name, value]): [string, unknown] =>
      this.hasTransform(type, this.memberFor(type, name)) ? [name, value] : [name, standIn(value)],
    );
    const instance = this.toInstance(type, Object.fromEntries(given));
    if (kept.size === 0) return instance;
    for (const key of new Set([...Object.keys(instance), ...given.map(([name]) => this.memberFor(type, name))])) {
      const value: unknown = Reflect.get(instance, key);
      if ([value].flat(Infinity).some((item) => kept.has(item))) Reflect.set(instance, key, restore(value));
    }
    return instance;
  }

  /** The field that takes the value of a name, which `@Expose` may have changed. */
  memberFor(type: unknown, name: string): string {
    return this.storage.findExposeMetadataByCustomName(type, name)?.propertyName ?? name;
  }

  hasTransform(type: unknown, member: string): boolean {
    return this.storage.findTransformMetadatas(type, member, TO_INSTANCE).length > 0;
  }

  /** Whether the library must have a field's value as it came, since the emitted type would make something else of it. */
  makesField(type: unknown, member: string): boolean {
    const named = this.storage.findTypeMetadata(type, member);
    return this.hasTransform(type, member) || !!named?.options?.discriminator || named?.reflectedType === Map;
  }

  describes(type: unknown, member: string): boolean {
    const { storage } = this;
    return (
      !!(storage.findTypeMetadata(type, member) ?? storage.findExposeMetadata(type, member)) ||
      this.hasTransform(type, member)
    );
  }

  /** What `@Type` names, if it can say so without a value. */
  typeOf(type: unknown, member: string): unknown {
    try {
      return this.storage
        .findTypeMetadata(type, member)
        ?.typeFunction?.({ object: {}, newObject: {}, property: member });
    } catch {
      return undefined;
    }
  }

  // On the way out

  /** Whether any class at all may be shown otherwise than it is. */
  get shapesAny(): boolean {
    const { _exposeMetadatas, _excludeMetadatas, _transformMetadatas } = this.storage;
    return _exposeMetadatas.size + _excludeMetadatas.size + _transformMetadatas.size > 0;
  }

  /** A class with nothing but two-way transforms was written for input, and would be transformed a second time. */
  shapes(type: unknown): boolean {
    const { _exposeMetadatas, _excludeMetadatas, _transformMetadatas } = this.storage;
    const transformsOutput = (each: unknown): boolean =>
      [...(_transformMetadatas.get(each)?.values() ?? [])].flat().some(({ options }) => options?.toPlainOnly);
    return lineageOf(type).some(
      (each) => _exposeMetadatas.has(each) || _excludeMetadatas.has(each) || transformsOutput(each),
    );
  }

  /** How a class's field is written. Nothing for one that is kept back. */
  outputOf(type: unknown, member: string): Output | undefined {
    const { storage } = this;
    const isExposed = this.exposedBy(type).includes(member);
    const options = storage.findExposeMetadata(type, member)?.options;
    if (!isExposed && storage.getStrategy(type) === 'excludeAll') return undefined;
    if (hasGroups(options) || storage.getExcludedProperties(type, TO_PLAIN).includes(member)) return undefined;
    const transforms = storage
      .findTransformMetadatas(type, member, TO_PLAIN)
      .filter((each) => !hasGroups(each.options));
    return {
      name: options?.name ?? member,
      read(obj) {
        let value: unknown = Reflect.get(obj, member);
        if (isExposed && typeof value === 'function') value = value.call(obj);
        for (const each of transforms)
          value = each.transformFn({ value, key: member, obj, type: TO_PLAIN, options: {} });
        return value;
      },
    };
  }

  exposedBy(type: unknown): string[] {
    return this.storage.getExposedProperties(type, TO_PLAIN);
  }
}
