import type { Schema } from '../http/schema';
import type { Route } from '../routes/route';
import type { RouteArgument } from '../routes/route-arguments';
import type { JsonSchema } from './components';
import type { JsonSchemas } from './json-schemas';

export interface Parameter {
  readonly name: string;
  readonly in: string;
  readonly required: boolean;
  readonly description?: unknown;
  readonly schema: JsonSchema;
}

/** The names of a pattern's variables in order, with one made up for each wildcard. */
export function variableNames({ pattern }: Route): string[] {
  const names: string[] = [];
  pattern.render(({ name, key }) =>
    String(names.push(name ?? (key === '*' ? '_rest' : `_segment${names.length + 1}`))),
  );
  return names;
}

/** Everything that a route reads by name. A part has `in: 'part'`. `names` are what the document calls the variables. */
export function parametersOf(route: Route, names: readonly string[], schemas: JsonSchemas): Parameter[] {
  const bound = route.args.flatMap((argument) => (argument ? boundBy(argument, route, schemas) : []));
  const own = variableNames(route);
  const regexes: (string | undefined)[] = [];
  route.pattern.render(({ regex }) => String(regexes.push(regex)));
  // OpenAPI wants every variable of the template, and no other.
  const inPath = names.map((name, at): Parameter => {
    const { schema = { type: 'string' }, description } =
      bound.find((each) => each.in === 'path' && each.name === own[at]) ?? {};
    const pattern = regexes[at] && schema.type === 'string' ? `^(?:${readable(regexes[at])})$` : undefined;
    return { name, in: 'path', required: true, description, schema: { pattern, ...schema } };
  });
  const conditions = (['params', 'headers'] as const).flatMap((kind) =>
    route[kind]
      .filter(({ isNegated }) => !isNegated)
      .map(({ name, value }): Parameter => {
        const schema = { type: 'string', ...(value !== undefined && { enum: [value] }) };
        return { name, in: kind === 'params' ? 'query' : 'header', required: true, schema };
      }),
  );
  const all = new Map<string, Parameter>();
  for (const parameter of [...inPath, ...bound.filter((each) => each.in !== 'path'), ...conditions]) {
    const id = `${parameter.in} ${parameter.name}`;
    all.set(id, all.has(id) ? { ...all.get(id)!, required: all.get(id)!.required || parameter.required } : parameter);
  }
  return [...all.values()];
}

/** Tools read a pattern without the flag `u`. */
const readable = (regex: string): string =>
  regex.replace(/\\u\{([\da-f]{2})\}/g, (_, hex: string) => `\\${String.fromCharCode(parseInt(hex, 16))}`);

function boundBy(argument: RouteArgument, route: Route, schemas: JsonSchemas): Parameter[] {
  const { name, source } = argument;
  if (!['path', 'query', 'header', 'cookie', 'part', 'model'].includes(source)) return [];
  const schema = schemas.ofArgument(argument);
  if (name === undefined || source === 'model') {
    return fieldsOf(schema, schemas, source === 'model').map((field) => {
      const place = source !== 'model' ? source : route.pattern.variables.has(field.name) ? 'path' : 'query';
      return { ...field, in: place };
    });
  }
  const fallback = defaultOf(argument, route, schemas.components.resolve(schema));
  const required = argument.required && !(argument.schema && takesNothing(argument.schema));
  return [{ name, in: source, required, description: schema.description, schema: { default: fallback, ...schema } }];
}

/** Those of an object. A model's nested objects are bound from names with dots. */
function fieldsOf(
  schema: JsonSchema,
  schemas: JsonSchemas,
  nests: boolean,
  within: readonly unknown[] = [],
): Omit<Parameter, 'in'>[] {
  const whole = schemas.components.resolve(schema);
  if (within.includes(whole)) return [];
  const joined = ((whole.allOf ?? []) as JsonSchema[]).flatMap((part) =>
    fieldsOf(part, schemas, nests, [...within, whole]),
  );
  const own = Object.entries(whole.properties ?? {}).flatMap(([name, property]) => {
    const required = whole.required?.includes(name) ?? false;
    if (!nests || !schemas.components.resolve(property).properties)
      return { name, required, description: property.description, schema: property };
    const nested = fieldsOf(property, schemas, nests, [...within, whole]);
    return nested.map((field) => ({ ...field, name: `${name}.${field.name}`, required: required && field.required }));
  });
  return [...joined, ...own];
}

function takesNothing(schema: Schema): boolean {
  try {
    const result = schema['~standard'].validate(undefined);
    return 'then' in result ? Boolean(void result.catch(() => undefined)) : !result.issues;
  } catch {
    return false;
  }
}

/** In the schema's own type, from `defaultValue` or else from a literal in the method's list of parameters. */
function defaultOf({ defaultValue, parameterName }: RouteArgument, { handler }: Route, schema: JsonSchema): unknown {
  const source = String((handler.beanType.prototype as Record<PropertyKey, unknown>)[handler.methodName]);
  const literal = `[(,]\\s*${parameterName?.replaceAll('$', '\\$')}\\s*=\\s*(?:(['"])([^\\\\]*?)\\1|(-?[\\d._]+(?:e\\d+)?|true|false))\\s*[,)]`;
  const [, , quoted, bare] = new RegExp(literal).exec(source.slice(0, source.search(/\)\s*\{/) + 1)) ?? [];
  return typed(defaultValue ?? quoted ?? bare?.replaceAll('_', ''), schema);
}

function typed(value: unknown, schema: JsonSchema): unknown {
  if (typeof value === 'bigint') return typed(String(value), schema);
  if (typeof value !== 'string') return value;
  if (schema.type === 'array')
    return value
      .split(',')
      .flatMap((item) => (item.trim() ? [typed(item.trim(), (schema.items ?? {}) as JsonSchema)] : []));
  if (schema.type === 'boolean') return value === '' ? undefined : /^(true|on|yes|1)$/i.test(value);
  if (Array.isArray(schema.enum))
    return (schema.enum as unknown[]).find((member) => String(member).toLowerCase() === value.toLowerCase());
  if (schema.type !== 'number' && schema.type !== 'integer') return value;
  return value !== '' && Math.abs(Number(value)) <= Number.MAX_SAFE_INTEGER ? Number(value) : undefined;
}
