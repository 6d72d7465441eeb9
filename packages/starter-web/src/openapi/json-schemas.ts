import type { ValueType } from '@vernal/boot';
import { ClassTransformer } from '../dto/class-transformer';
import { constraintsOf } from '../dto/constraints';
import { metadataOf } from '../arguments/validation';
import { MultipartFile } from '../http/multipart-file';
import type { Schema } from '../http/schema';
import type { RouteArgument } from '../routes/route-arguments';
import { Components, type JsonSchema, type Side } from './components';
import { isRequired, withConstraints } from './constraints';

/** The part of Standard JSON Schema that is used here. */
type Describing = { jsonSchema?: Record<Side, (options: object) => JsonSchema> };

const text = (format?: string): JsonSchema => ({ type: 'string', format });
const BIGINT = { type: 'integer', format: 'int64' };

export const PROBLEM: JsonSchema = {
  type: 'object',
  properties: {
    type: text('uri-reference'),
    title: text(),
    status: { type: 'integer' },
    detail: text(),
    instance: text('uri-reference'),
    errors: { type: 'array', items: { type: 'object', properties: { in: text(), field: text(), message: text() } } },
  },
};

/** Zod has no JSON Schema for a date or a bigint, and would refuse a whole schema for one of them. */
const ZOD_OPTIONS = {
  unrepresentable: 'any',
  override({ zodSchema, jsonSchema }: { zodSchema: { _zod?: { def: { type: string } } }; jsonSchema: object }): void {
    const type = zodSchema._zod?.def.type;
    Object.assign(jsonSchema, type === 'date' ? text('date-time') : type === 'bigint' ? BIGINT : {});
  },
};

/** Turns types and Standard Schemas into JSON Schema, and collects what they refer to. */
export class JsonSchemas {
  readonly components = new Components();
  readonly #known = {
    input: new Map<Schema, JsonSchema | undefined>(),
    output: new Map<Schema, JsonSchema | undefined>(),
  };

  /** Nothing for a schema whose library cannot describe it. */
  ofSchema(schema: Schema, side: Side): JsonSchema | undefined {
    const known = this.#known[side];
    if (known.has(schema)) return known.get(schema);
    try {
      const described = (schema['~standard'] as Describing).jsonSchema?.[side]({
        target: 'draft-2020-12',
        libraryOptions: ZOD_OPTIONS,
      });
      known.set(schema, described && this.components.hoist(described, side));
    } catch {
      known.set(schema, undefined);
    }
    return known.get(schema);
  }

  ofArgument({ schema, type }: RouteArgument): JsonSchema {
    return (schema && this.ofSchema(schema, 'input')) ?? this.ofType(type);
  }

  ofType(type: ValueType | undefined, within: readonly unknown[] = []): JsonSchema {
    if (type === undefined) return {};
    if (type === Number) return { type: 'number' };
    if (type === BigInt) return BIGINT;
    if (type === Boolean) return { type: 'boolean' };
    if (type === Date) return text('date-time');
    if (type === URL) return text('uri');
    if (type === Array || type === Set) return { type: 'array', items: {} };
    if (type === Buffer || type === Uint8Array || type === MultipartFile) return text('binary');
    if (typeof type === 'function')
      return type === String || 'parse' in type ? text() : this.#ofClass(type as new () => object, within);
    const members = Object.entries(type as Record<string, unknown>);
    if (!Array.isArray(type))
      return { enum: members.filter(([name]) => !/^-?\d/.test(name)).map(([, value]) => value) };
    if (typeof type[0] === 'string') return { ...text(), enum: type };
    return { type: 'array', items: this.ofType(type[0] as ValueType, within) };
  }

  /** The fields of a new instance, with the types that their defaults or their decorators show. */
  #ofClass(type: new () => object, within: readonly unknown[]): JsonSchema {
    let instance = {};
    try {
      if (type.length === 0 && !within.includes(type)) instance = new type();
    } catch {
      // Then its fields stay unknown.
    }
    const constraints = within.includes(type) ? [] : constraintsOf(type);
    const names = new Set([...Object.keys(instance), ...constraints.map(({ propertyName }) => propertyName)]);
    const properties: [string, JsonSchema][] = [];
    const required: string[] = [];
    for (const name of names) {
      const value: unknown = Reflect.get(instance, name);
      if (typeof value === 'function') continue;
      const own = constraints.filter(({ propertyName }) => propertyName === name);
      const schema = withConstraints(this.ofType(typeOfField(type, name, value), [...within, type]), own);
      properties.push([
        name,
        ['string', 'number', 'boolean'].includes(typeof value) ? { ...schema, default: value } : schema,
      ]);
      if (value === undefined && isRequired(own)) required.push(name);
    }
    return {
      type: 'object',
      ...(properties.length > 0 && { properties: Object.fromEntries(properties) }),
      ...(required.length > 0 && { required }),
    };
  }
}

function typeOfField(owner: new () => object, name: string, value: unknown): ValueType | undefined {
  const declared =
    (value?.constructor as ValueType | undefined) ?? metadataOf('design:type', owner.prototype as object, name);
  const named = ClassTransformer.found?.typeOf(owner, name) as ValueType | undefined;
  if (named) return declared === Array || declared === Set ? [named] : named;
  return declared === Object && !value ? undefined : declared;
}
