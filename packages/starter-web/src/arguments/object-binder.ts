import type { AbstractClass, ConversionService, Logger, ValueType } from '@vernal/boot';
import { MultipartFile } from '../http/multipart-file';
import { nameOf, type HandlerMethod } from '../routes/handler-method';
import {
  classTransformer,
  classValidator,
  hasConstraints,
  isInUse,
  type ClassValidator,
  type Transformer,
} from './class-validator';
import { isExactNumber } from './readings';
import { childName, convert, invalid, isListType, type Field } from './validation';

/** What is collected while one value is bound. */
interface Run {
  /** Whether the values are a form's, which are all text. */
  readonly isText: boolean;
  readonly constrained: (readonly [object, Field])[];
}

/** Copies JSON, or the fields of a form, into instances of classes, and has class-validator check those that ask for it. */
export class ObjectBinder {
  #libraries:
    { readonly validate: ClassValidator | undefined; readonly transform: Transformer | undefined } | undefined;

  constructor(
    private readonly conversion: ConversionService,
    private readonly handler: HandlerMethod,
    private readonly logger: Logger,
  ) {}

  /** The result is a promise only if class-validator has a say. */
  binderOf(type: ValueType, field: Field, isText: boolean): (value: unknown) => unknown {
    const [item] = [type].flat();
    if (hasConstraints(item)) this.#load(item as AbstractClass);
    return (value) => {
      const run: Run = { isText, constrained: [] };
      const bound = this.#bind(value, type, field, run);
      const validate = run.constrained.length > 0 ? this.#libraries!.validate : undefined;
      return validate ? validate(run.constrained).then(() => bound) : bound;
    };
  }

  /** A class that the compiler has not emitted cannot be told from an interface, nor can the items of a list. */
  warnIfUnknown(type: ValueType | undefined): void {
    const { beanType, methodName } = this.handler;
    const isEmitted = metadataOf('design:paramtypes', beanType.prototype as object, methodName) !== undefined;
    if (!isInUse() || (type !== Array && (type !== undefined || isEmitted))) return;
    this.logger.warn(
      `The body of ${nameOf(this.handler)} has no class at run time, so class-validator does not check it. ` +
        (type
          ? 'Name it, as in @RequestBody([Book]).'
          : 'Name it, as in @RequestBody(Book), or say @RequestBody(Object).'),
    );
  }

  #load(type: AbstractClass): void {
    if (this.#libraries) return;
    const from = this.handler.place?.file;
    this.#libraries = { validate: classValidator(from), transform: classTransformer(from) };
    if (this.#libraries.validate) return;
    this.logger.warn(
      `${nameOf(this.handler)} takes ${type.name}, whose decorators check nothing, since class-validator cannot be loaded. Add it to the "dependencies" in package.json.`,
    );
  }

  #bind(value: unknown, type: ValueType, field: Field, run: Run): unknown {
    if (value === null) throw invalid(field, 'Expected a value, and got null');
    if (type === MultipartFile || (value instanceof MultipartFile && !isListType(type))) {
      if (type === MultipartFile && value instanceof MultipartFile) return value;
      throw invalid(field, type === MultipartFile ? 'Expected one file' : 'Expected no file');
    }
    if (isListType(type)) {
      if (!Array.isArray(value) && !run.isText) throw invalid(field, 'Expected an array');
      const items = [value].flat() as unknown[];
      if (!Array.isArray(type)) return type === Set ? new Set(items) : items;
      return items.map((item, index) => this.#bind(item, type[0] as ValueType, child(field, index), run));
    }
    if (this.conversion.canConvert(type)) {
      if (typeof value === 'object') throw invalid(field, 'Expected a single value');
      if (type === Number && typeof value === 'bigint' && isExactNumber(value)) return Number(value);
      return convert(this.conversion, value, type, field);
    }
    if (typeof value !== 'object' || Array.isArray(value)) throw invalid(field, 'Expected an object');
    if (type === Object) return value;
    if (type === Map) return new Map(Object.entries(value));
    return this.#instantiate(type as new () => object, value, field, run);
  }

  /** A field's default gives its type, as in a properties class. */
  #instantiate(type: new () => object, values: object, field: Field, run: Run): object {
    const isConstrained = hasConstraints(type);
    if (isConstrained) this.#load(type);
    const transform = isConstrained ? this.#libraries!.transform : undefined;
    let instance = run.isText ? undefined : transform?.(type, values);
    if (!instance) {
      const blank = (type.length === 0 ? new type() : Object.create(type.prototype as object)) as Record<
        string,
        unknown
      >;
      const bound: Record<string, unknown> = {};
      for (const [key, value] of Object.entries(values)) {
        if (!isWritable(blank, key)) continue;
        const fieldType = typeOfField(blank, key, run.isText, isConstrained);
        if (run.isText && value === '' && fieldType && fieldType !== String) continue;
        bound[key] = fieldType && value !== null ? this.#bind(value, fieldType, child(field, key), run) : value;
      }
      instance = (run.isText && transform?.(type, bound)) || Object.assign(blank, bound);
    }
    if (isConstrained) run.constrained.push([instance, field]);
    return instance;
  }
}

const child = (parent: Field, key: PropertyKey): Field => ({ in: parent.in, field: childName(parent.field, key) });

/** A client may call a setter, and must not replace a method. */
function isWritable(instance: Record<string, unknown>, key: string): boolean {
  if (key in Object.prototype) return false;
  for (let owner: object | null = instance; owner; owner = Object.getPrototypeOf(owner) as object | null) {
    const found = Object.getOwnPropertyDescriptor(owner, key);
    if (found)
      return 'set' in found ? found.set !== undefined : owner === instance && typeof found.value !== 'function';
  }
  return true;
}

/** A field with a decorator has an emitted type. JSON's own types stay as they are, for class-validator to judge. */
function typeOfField(
  instance: Record<string, unknown>,
  key: string,
  isText: boolean,
  isConstrained: boolean,
): ValueType | undefined {
  const byDefault = instance[key]?.constructor as ValueType | undefined;
  if (byDefault || !(isText || isConstrained)) return byDefault;
  const emitted = metadataOf('design:type', instance, key);
  if (emitted === Object) return undefined;
  return isText || emitted === Date || hasConstraints(emitted) ? emitted : undefined;
}

/** What the compiler has emitted, if it emits types. */
export function metadataOf(kind: string, target: object, member: PropertyKey): ValueType | undefined {
  type Reflecting = { getMetadata?(kind: string, target: object, member: PropertyKey): ValueType | undefined };
  return (Reflect as Reflecting).getMetadata?.(kind, target, member);
}
