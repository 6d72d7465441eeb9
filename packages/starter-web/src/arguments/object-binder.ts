import type { AbstractClass, ConversionService, Logger, ValueType } from '@vernal/boot';
import { ClassTransformer } from '../dto/class-transformer';
import { constraintsOf, hasConstraints, isInUse } from '../dto/constraints';
import { MultipartFile } from '../http/multipart-file';
import { nameOf, type HandlerMethod } from '../routes/handler-method';
import { classValidator, type Beans, type ClassValidator } from './class-validator';
import { isExactNumber } from './readings';
import { blankOf, UnknownFields, type UnknownFieldPolicy } from './unknown-fields';
import { child, convert, invalid, isListType, metadataOf, type Field } from './validation';

export interface BinderSources {
  readonly conversion: ConversionService;
  readonly logger: Logger;
  /** For the constraints that are beans. */
  readonly beans: Beans;
  readonly unknownFields: UnknownFieldPolicy | undefined;
}

type Values = Record<string, unknown>;

/** What is collected while one value is bound. */
interface Run {
  /** Whether the values are a form's, which are all text. */
  readonly isText: boolean;
  readonly constrained: (readonly [object, Field])[];
}

/** Copies JSON, or the fields of a form, into instances of classes, and has class-validator check those that ask for it. */
export class ObjectBinder {
  readonly #transformer: ClassTransformer | undefined;
  readonly #unknownFields: UnknownFields;
  #validator: { readonly validate: ClassValidator | undefined } | undefined;

  constructor(
    private readonly handler: HandlerMethod,
    private readonly sources: BinderSources,
  ) {
    this.#transformer = ClassTransformer.lookFor(handler.place?.file);
    this.#unknownFields = new UnknownFields(sources.unknownFields, this.#transformer, sources.logger);
  }

  /** The result is a promise only if class-validator has a say. */
  binderOf(type: ValueType, field: Field, isText: boolean): (value: unknown) => unknown {
    const [item] = [type].flat();
    if (hasConstraints(item)) this.#load(item as AbstractClass);
    return (value) => {
      const run: Run = { isText, constrained: [] };
      const bound = this.#bind(value, type, field, run);
      this.#unknownFields.prune(bound, value, field, isText);
      const validate = run.constrained.length > 0 ? this.#validator!.validate : undefined;
      return validate ? validate(run.constrained).then(() => bound) : bound;
    };
  }

  /** A class that the compiler has not emitted cannot be told from an interface, nor can the items of a list. */
  warnIfUnknown(type: ValueType | undefined): void {
    const { beanType, methodName } = this.handler;
    const isEmitted = metadataOf('design:paramtypes', beanType.prototype as object, methodName) !== undefined;
    if (!isInUse() || (type !== Array && (type !== undefined || isEmitted))) return;
    this.sources.logger.warn(
      `The body of ${nameOf(this.handler)} has no class at run time, so class-validator does not check it. ` +
        (type
          ? 'Name it, as in @RequestBody([Book]).'
          : 'Name it, as in @RequestBody(Book), or say @RequestBody(Object).'),
    );
  }

  #load(type: AbstractClass): void {
    if (this.#validator) return;
    this.#validator = { validate: classValidator(this.handler.place?.file, this.sources.beans) };
    if (this.#validator.validate) return;
    this.sources.logger.warn(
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
    if (this.sources.conversion.canConvert(type)) {
      if (typeof value === 'object') throw invalid(field, 'Expected a single value');
      if (type === Number && typeof value === 'bigint' && isExactNumber(value)) return Number(value);
      return convert(this.sources.conversion, value, type, field);
    }
    if (typeof value !== 'object' || Array.isArray(value)) throw invalid(field, 'Expected an object');
    if (type === Object) return value;
    if (type === Map) return new Map(Object.entries(value));
    return this.#instantiate(type as new () => object, value, field, run);
  }

  #instantiate(type: new () => object, values: object, field: Field, run: Run): object {
    const isConstrained = hasConstraints(type);
    if (isConstrained) this.#load(type);
    const transformer = this.#transformer?.makes(type) && type.length === 0 ? this.#transformer : undefined;
    let instance: object;
    if (transformer && isConstrained && !run.isText) instance = transformer.toInstance(type, values);
    else {
      const blank = blankOf(type);
      const bound = this.#bindFields(blank, values, field, run, transformer);
      instance = transformer ? transformer.toInstanceKeeping(type, bound) : Object.assign(blank, bound);
    }
    if (isConstrained) run.constrained.push([instance, field]);
    return instance;
  }

  /** A field's default gives its type, as in a properties class. A `@Transform` gets the value as it came. */
  #bindFields(
    blank: Values,
    values: object,
    field: Field,
    run: Run,
    transformer: ClassTransformer | undefined,
  ): Values {
    const bound: Values = {};
    for (const [key, value] of Object.entries(values)) {
      const member = transformer?.memberFor(blank.constructor, key) ?? key;
      if (key in Object.prototype || !isWritable(blank, member)) continue;
      const type = transformer?.hasTransform(blank.constructor, member)
        ? undefined
        : typeOfField(blank, member, run.isText);
      if (run.isText && value === '' && type && type !== String) continue;
      bound[key] = type && value !== null ? this.#bind(value, type, child(field, key), run) : value;
    }
    return bound;
  }
}

/** A client may call a setter, and must not replace a method. */
function isWritable(instance: Values, key: string): boolean {
  for (let owner: object | null = instance; owner; owner = Object.getPrototypeOf(owner) as object | null) {
    const found = Object.getOwnPropertyDescriptor(owner, key);
    if (found)
      return 'set' in found ? found.set !== undefined : owner === instance && typeof found.value !== 'function';
  }
  return true;
}

/** A field with a decorator has an emitted type. JSON's own types stay as they are, where class-validator judges them. */
function typeOfField(instance: Values, key: string, isText: boolean): ValueType | undefined {
  const constraints = constraintsOf(instance.constructor);
  const isJudged = constraints.some(
    ({ propertyName, name }) => propertyName === key && /^is(Int|Number|String|Boolean)$/.test(name ?? ''),
  );
  if (isJudged && !isText) return undefined;
  const byDefault = instance[key]?.constructor as ValueType | undefined;
  if (byDefault || !(isText || constraints.length > 0)) return byDefault;
  const emitted = metadataOf('design:type', instance, key);
  if (emitted === Object) return undefined;
  return isText || emitted === Date || hasConstraints(emitted) ? emitted : undefined;
}
