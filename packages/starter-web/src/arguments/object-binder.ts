import type { AbstractClass, ConversionService, Logger, ValueType } from '@vernal/boot';
import { ClassTransformer, isPlain } from '../dto/class-transformer';
import { constraintsOf, hasConstraints, isInUse } from '../dto/constraints';
import { MultipartFile } from '../http/multipart-file';
import { nameOf, type HandlerMethod } from '../routes/handler-method';
import { classValidator, type Beans, type ClassValidator } from './class-validator';
import { isExactNumber } from './readings';
import { blankOf, isWritable, UnknownFields, type UnknownFieldPolicy } from './unknown-fields';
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
  /** Whether the value's field has `@ValidateNested`, so that the check of its owner covers it. */
  readonly isCovered?: boolean;
}

/** The time that class-transformer takes grows with the square of an object's fields. */
const MOST_FIELDS = 10_000;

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
    const transformer = this.#transformer?.makes(type) ? this.#transformer : undefined;
    if (transformer) screen(values, field);
    let instance: object;
    if (transformer && isConstrained && !run.isText) instance = transformer.toInstance(type, values);
    else {
      const blank = blankOf(type);
      const bound = this.#bindFields(blank, values, field, run, transformer);
      instance = transformer ? transformer.toInstanceKeeping(type, bound) : Object.assign(blank, bound);
    }
    if (isConstrained && !run.isCovered) run.constrained.push([instance, field]);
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
    const constraints = constraintsOf(blank.constructor);
    for (const [key, value] of Object.entries(values)) {
      const member = transformer?.memberFor(blank.constructor, key) ?? key;
      if (key in Object.prototype || !isWritable(blank, member)) continue;
      let type = transformer?.makesField(blank.constructor, member)
        ? undefined
        : typeOfField(blank, member, run.isText);
      // The library makes the set, with items of their class.
      if (type === Set && transformer?.typeOf(blank.constructor, member)) type = Array;
      if (run.isText && value === '' && type && type !== String) continue;
      const isCovered = constraints.some((each) => each.propertyName === member && each.type === 'nestedValidation');
      bound[key] = type && value !== null ? this.#bind(value, type, child(field, key), { ...run, isCovered }) : value;
    }
    return bound;
  }
}

/** Keeps from class-transformer what it cannot cope with. */
function screen(value: unknown, field: Field): void {
  if (typeof value !== 'object' || value === null || !(Array.isArray(value) || isPlain(value))) return;
  // It never copies a field of this name, and would take its value for the class.
  Reflect.deleteProperty(value, 'constructor');
  const items: unknown[] = Object.values(value);
  if (items.length > MOST_FIELDS && !Array.isArray(value))
    throw invalid(field, `Expected objects of at most ${MOST_FIELDS} fields`);
  for (const item of items) screen(item, field);
}

/** A field with a decorator has an emitted type. JSON's own types stay as they are, where class-validator judges them. */
function typeOfField(instance: Values, key: string, isText: boolean): ValueType | undefined {
  const constraints = constraintsOf(instance.constructor);
  const has = (names: RegExp): boolean =>
    constraints.some(({ propertyName, name = '' }) => propertyName === key && names.test(name));
  if (!isText && has(/^is(Int|Number|String|Boolean)$/)) return undefined;
  const wantsText = has(/^is((Date|Number|Boolean)String|Iso8601)$/);
  const type = declaredType(instance, key, isText, constraints.length > 0);
  return wantsText && !isListType(type) ? undefined : type;
}

function declaredType(instance: Values, key: string, isText: boolean, isChecked: boolean): ValueType | undefined {
  const byDefault = instance[key]?.constructor as ValueType | undefined;
  if (byDefault || !(isText || isChecked)) return byDefault;
  const emitted = metadataOf('design:type', instance, key);
  if (emitted === Object) return undefined;
  return isText || emitted === Date || hasConstraints(emitted) ? emitted : undefined;
}
