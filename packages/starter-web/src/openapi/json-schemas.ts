import type { ValueType } from '@vernal/boot';
import type { Schema } from '../http/schema';

export interface JsonSchema {
  readonly [keyword: string]: unknown;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
}

/** The part of Standard JSON Schema that is used here. */
type Describing = { jsonSchema?: Record<'input' | 'output', (options: object) => JsonSchema> };

const text = (format?: string): JsonSchema => ({ type: 'string', format });

const PROBLEM: JsonSchema = {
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

/** Turns types and Standard Schemas into JSON Schema, and collects what they refer to. */
export class JsonSchemas {
  readonly components: Record<string, JsonSchema> = { ProblemDetail: PROBLEM };

  /** A schema whose library cannot describe it allows anything. */
  ofSchema(schema: Schema, side: 'input' | 'output'): JsonSchema | undefined {
    let described: JsonSchema | undefined;
    try {
      // Zod would refuse a whole schema for one Date in it.
      const options = { target: 'draft-2020-12', libraryOptions: { unrepresentable: 'any' } };
      described = (schema['~standard'] as Describing).jsonSchema?.[side](options);
    } catch {
      return undefined;
    }
    return described && this.#hoist(described);
  }

  ofType(type: ValueType | undefined): JsonSchema {
    if (type === undefined) return {};
    if (type === Number) return { type: 'number' };
    if (type === BigInt) return { type: 'integer' };
    if (type === Boolean) return { type: 'boolean' };
    if (type === Date) return text('date-time');
    if (type === URL) return text('uri');
    if (type === Array || type === Set) return { type: 'array', items: {} };
    if (type === Buffer || type === Uint8Array) return text('binary');
    if (typeof type === 'function') return type === String || 'parse' in type ? text() : { type: 'object' };
    const members = Object.entries(type as Record<string, unknown>);
    if (!Array.isArray(type))
      return { enum: members.filter(([name]) => !/^-?\d/.test(name)).map(([, value]) => value) };
    if (typeof type[0] === 'string') return { ...text(), enum: type };
    return { type: 'array', items: this.ofType(type[0] as ValueType) };
  }

  /** A reference counts from the root of the document, so what a schema refers to becomes a component. */
  #hoist({ $schema, ...schema }: JsonSchema): JsonSchema {
    const json = JSON.stringify(schema);
    if (!json.includes('"$ref":"#')) return schema;
    const name = `Schema${Object.keys(this.components).length}`;
    const moved = JSON.parse(json.replaceAll('"$ref":"#', `"$ref":"#/components/schemas/${name}`)) as JsonSchema;
    this.components[name] = moved;
    const { $defs, ...inline } = moved;
    return inline;
  }
}
