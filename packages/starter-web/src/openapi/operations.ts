import type { ResponseDescription } from '../annotations/mappings';
import { takesRawBody } from '../arguments/body';
import { takesUploads } from '../arguments/parts';
import { reasonPhrase } from '../http/http-status';
import { essenceOf, FORM, MULTIPART } from '../http/media-types';
import { isSchema } from '../http/schema';
import { schemaOf, type Route } from '../routes/route';
import type { JsonSchema } from './components';
import type { JsonSchemas } from './json-schemas';
import { parametersOf, type Parameter } from './parameters';

type Content = Record<string, { readonly schema: JsonSchema }>;

export interface Operation {
  readonly [member: string]: unknown;
  readonly parameters: readonly Parameter[];
  readonly requestBody?: { readonly required: boolean; readonly content: Content };
  readonly responses: Readonly<Record<string, { readonly description: string; readonly content?: Content }>>;
}

const PROBLEM: Content = { 'application/problem+json': { schema: { $ref: '#/components/schemas/ProblemDetail' } } };

function contentOf(types: readonly string[], fallback: string, schema: JsonSchema = {}): Content {
  const named = types.filter((type) => !type.startsWith('!'));
  return Object.fromEntries((named.length > 0 ? named : [fallback]).map((type) => [type, { schema }]));
}

/** One route as an operation, without its id. `names` are what the document calls its path variables. */
export function describeOperation(route: Route, names: readonly string[], schemas: JsonSchemas): Operation {
  const { summary, description, deprecated, tags = route.handler.beanType.name, security } = route.operation;
  const parameters = parametersOf(route, names, schemas);
  const body = route.args.find((argument) => argument?.source === 'body');
  const formTypes: string[] = takesUploads(route) ? [MULTIPART] : [];
  if (!body && route.consumes.some((type) => essenceOf(type) === FORM)) formTypes.push(FORM);
  // What the query and the form both may have is listed where the mapping says that it consumes a form.
  const isPosted = ({ in: place }: Parameter): boolean =>
    place === 'part' || (place === 'query' && formTypes.length > 0);
  return {
    tags: [tags].flat(),
    summary,
    description,
    deprecated,
    security:
      security === undefined
        ? undefined
        : [security].flat().map((each) => (typeof each === 'string' ? { [each]: [] } : each)),
    parameters: parameters.filter((parameter) => !isPosted(parameter) || isCondition(parameter, route)),
    requestBody: body
      ? {
          required: body.required,
          content: contentOf(route.consumes, takesRawBody(body) ? '*/*' : 'application/json', schemas.ofArgument(body)),
        }
      : formOf(
          parameters.filter((parameter) => isPosted(parameter) && !isCondition(parameter, route)),
          formTypes,
        ),
    responses: responsesOf(route, schemas),
  };
}

const isCondition = ({ name, in: place }: Parameter, { params }: Route): boolean =>
  place === 'query' && params.some((each) => each.name === name);

function formOf(fields: readonly Parameter[], types: readonly string[]): Operation['requestBody'] {
  if (fields.length === 0) return undefined;
  const required = fields.filter((field) => field.required).map(({ name }) => name);
  const properties = Object.fromEntries(fields.map(({ name, schema }) => [name, schema]));
  return {
    required: required.length > 0,
    content: contentOf(types, FORM, { type: 'object', properties, ...(required.length > 0 && { required }) }),
  };
}

function responsesOf(
  { response, produces, status = 200, operation }: Route,
  schemas: JsonSchemas,
): Operation['responses'] {
  const answer = (code: number, given: ResponseDescription = {}): Operation['responses'][string] => {
    const description =
      (typeof given === 'string' ? given : isSchema(given) ? undefined : given.description) ?? reasonPhrase(code);
    const schema = schemaOf(given) ?? (code === status ? response : undefined);
    const described = schema && (schemas.ofSchema(schema, 'output') ?? {});
    if (code >= 400)
      return { description, content: described ? contentOf([], 'application/json', described) : PROBLEM };
    // Without any content, a client would take the answer for empty, and ask for problem details alone.
    const content = contentOf(produces, described ? 'application/json' : '*/*', described);
    return { description, content: code === 204 || code >= 300 ? described && content : content };
  };
  const declared = operation.responses ?? {};
  // A handler that returns an entity gives its status there, where only `responses` can tell of it.
  const isReplaced =
    status === 200 && !response && !(200 in declared) && Object.keys(declared).some((code) => Number(code) < 400);
  const codes = [...(isReplaced ? [] : [status]), ...Object.keys(declared).map(Number)];
  return {
    ...Object.fromEntries(codes.map((code) => [code, answer(code, declared[code])])),
    default: { description: 'An error', content: PROBLEM },
  };
}

/** OpenAPI has one operation for a path and a verb, where conditions may choose among several handlers. */
export function mergeOperations(first: Operation, second: Operation): Operation {
  const twinOf = (parameter: Parameter, { parameters }: Operation): Parameter | undefined =>
    parameters.find((other) => other.name === parameter.name && other.in === parameter.in);
  const parameters = [...first.parameters, ...second.parameters.filter((parameter) => !twinOf(parameter, first))].map(
    (parameter) => {
      const [one, other] = [twinOf(parameter, first), twinOf(parameter, second)];
      return {
        ...parameter,
        required: !!one?.required && !!other?.required,
        schema: either(one?.schema, other?.schema),
      };
    },
  );
  const content = mergeContent(first.requestBody?.content, second.requestBody?.content);
  const responses = Object.entries({ ...second.responses, ...first.responses }).map(
    ([code, answer]) =>
      [
        code,
        { ...answer, content: mergeContent(first.responses[code]?.content, second.responses[code]?.content) },
      ] as const,
  );
  return {
    ...Object.fromEntries(
      [second, first].flatMap((each) => Object.entries(each).filter(([, value]) => value !== undefined)),
    ),
    deprecated: first.deprecated && second.deprecated,
    parameters,
    requestBody: content && { required: !!first.requestBody?.required && !!second.requestBody?.required, content },
    responses: Object.fromEntries(responses),
  };
}

function mergeContent(first: Content | undefined, second: Content | undefined): Content | undefined {
  if (!first || !second) return first ?? second;
  return Object.fromEntries(
    Object.keys({ ...first, ...second }).map((type) => [
      type,
      { schema: either(first[type]?.schema, second[type]?.schema) },
    ]),
  );
}

function either(first: JsonSchema | undefined, second: JsonSchema | undefined): JsonSchema {
  if (!first || !second || JSON.stringify(first) === JSON.stringify(second)) return (first ?? second)!;
  if (first.type === second.type && Array.isArray(first.enum) && Array.isArray(second.enum)) {
    return { ...first, enum: [...new Set([...(first.enum as unknown[]), ...(second.enum as unknown[])])] };
  }
  return { anyOf: [first, second] };
}
