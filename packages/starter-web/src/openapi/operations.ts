import { takesRawBody } from '../arguments/body';
import { reasonPhrase } from '../http/http-status';
import type { Route } from '../routes/controller-routes';
import type { RouteArgument } from '../routes/route-arguments';
import type { JsonSchema, JsonSchemas } from './json-schemas';

interface Parameter {
  readonly name: string;
  readonly in: string;
  readonly required: boolean;
  readonly schema: JsonSchema;
}

const PROBLEM_RESPONSE = {
  description: 'An error',
  content: { 'application/problem+json': { schema: { $ref: '#/components/schemas/ProblemDetail' } } },
};

/** The OpenAPI operations of the controllers, by path and verb. */
export function describePaths(routes: readonly Route[], schemas: JsonSchemas): Map<string, Record<string, object>> {
  const paths = new Map<string, Record<string, object>>();
  const uses = new Map<string, number>();
  for (const route of routes) {
    const operations = paths.get(route.pattern.template) ?? {};
    paths.set(route.pattern.template, operations);
    for (const method of route.methods) {
      const name = String(route.handler.methodName);
      const earlier = uses.get(name) ?? 0;
      uses.set(name, earlier + 1);
      operations[method.toLowerCase()] = {
        operationId: earlier ? `${name}_${earlier}` : name,
        ...describe(route, schemas),
      };
    }
  }
  return paths;
}

function describe(route: Route, schemas: JsonSchemas): object {
  const { handler, summary, response, consumes, produces, status = 200 } = route;
  const content = (types: readonly string[], fallback: string, schema: JsonSchema = {}): object =>
    Object.fromEntries((types.length > 0 ? types : [fallback]).map((type) => [type, { schema }]));
  const body = route.args.find((argument) => argument?.source === 'body');
  const isDescribed = response !== undefined || produces.length > 0;
  return {
    tags: [handler.beanType.name],
    summary,
    parameters: parametersOf(route, schemas),
    requestBody: body && {
      required: body.required,
      content: content(consumes, takesRawBody(body) ? '*/*' : 'application/json', schemaOf(body, schemas)),
    },
    responses: {
      [status]: {
        description: reasonPhrase(status),
        content: isDescribed
          ? content(produces, 'application/json', response && schemas.ofSchema(response, 'output'))
          : undefined,
      },
      default: PROBLEM_RESPONSE,
    },
  };
}

function parametersOf({ args, pattern }: Route, schemas: JsonSchemas): Parameter[] {
  const bound = args.flatMap((argument): Parameter[] => {
    if (!argument || !['path', 'query', 'header', 'cookie'].includes(argument.source)) return [];
    const { name, source, required, defaultValue } = argument;
    const schema = schemaOf(argument, schemas);
    if (name === undefined) {
      return Object.entries(schema.properties ?? {}).map(([key, property]) => ({
        name: key,
        in: source,
        schema: property,
        required: schema.required?.includes(key) ?? false,
      }));
    }
    const given = schema.type === 'number' && typeof defaultValue === 'string' ? Number(defaultValue) : defaultValue;
    const withDefault = typeof given === 'bigint' ? schema : { default: given, ...schema };
    return [{ name, in: source, required: required && !('default' in schema), schema: withDefault }];
  });
  // OpenAPI wants every variable of the template, and no other.
  const inPath = Array.from(pattern.template.matchAll(/\{([^}]+)\}/g), ([, name]): Parameter => {
    const known = bound.find((parameter) => parameter.in === 'path' && parameter.name === name);
    return { name: name!, in: 'path', required: true, schema: known?.schema ?? { type: 'string' } };
  });
  return [...inPath, ...bound.filter((parameter) => parameter.in !== 'path')];
}

function schemaOf({ schema, type }: RouteArgument, schemas: JsonSchemas): JsonSchema {
  return (schema && schemas.ofSchema(schema, 'input')) ?? schemas.ofType(type);
}
