import { LoggerFactory, optional, type ApplicationContext } from '@vernal/boot';
import { EndpointAuthorizer, InvalidEndpointRequestError, type OperationRequest } from '../endpoint/endpoint';
import type { ExposedEndpoint, Operation } from '../endpoint/endpoint-beans';
import { jsonResponse, problemResponse } from '../endpoint/responses';
import { readBody } from './read-body';

type Operations = Record<string | symbol, (request: OperationRequest) => unknown>;

/** Calls the operation of an endpoint that fits a request. `segments` are those of the path below the endpoint's. */
export async function dispatch(
  context: ApplicationContext,
  { id, beanName, operations }: ExposedEndpoint,
  segments: readonly string[],
  request: Request,
): Promise<Response> {
  const fitting = operations.flatMap((operation) => {
    const selectors = selectorsOf(operation, segments);
    return selectors ? [{ ...operation, selectors }] : [];
  });
  if (fitting.length === 0) return problemResponse(404);
  const found = fitting.find(({ method }) => method === (request.method === 'HEAD' ? 'GET' : request.method));
  if (!found) {
    const allow = [...new Set(fitting.map(({ method }) => method))].join(', ');
    return problemResponse(405, `${request.method} is not supported here.`, { allow });
  }

  // A failure to read is the web stack's to answer: its body limit, or a client that has gone.
  const body = found.method === 'GET' ? {} : await readBody(request);
  if (body instanceof Response) return body;
  try {
    const { headers } = request;
    const authorizer = await context.getBeanProvider(optional(EndpointAuthorizer)).getObjectAsync();
    const isAuthorized = (await authorizer?.isAuthorized(request, id)) === true;
    const query = new URL(request.url).searchParams;
    const bean = await context.getBeanAsync<Operations>(beanName);
    const result = await bean[found.member]!({ selectors: found.selectors, query, body, headers, isAuthorized });
    if (result instanceof Response) return result;
    if (result !== undefined && result !== null) return jsonResponse(result, headers);
    return found.method === 'GET' ? problemResponse(404) : new Response(null, { status: 204 });
  } catch (error) {
    if (error instanceof InvalidEndpointRequestError) return problemResponse(400, error.message);
    context.getBean(LoggerFactory).getLogger('vernal.actuator').error(`The endpoint "${id}" failed`, error);
    return problemResponse(500);
  }
}

function selectorsOf(
  { segments: pattern }: Operation,
  segments: readonly string[],
): Record<string, string> | undefined {
  const selectors: Record<string, string> = {};
  for (const [index, expected] of pattern.entries()) {
    const [, star, name] = /^\{(\*?)(\w+)\}$/.exec(expected) ?? [];
    const given = segments[index];
    if (given === undefined || (name === undefined && given !== expected)) return undefined;
    if (star) return { ...selectors, [name!]: segments.slice(index).join('/') };
    if (name) selectors[name] = given;
  }
  return pattern.length === segments.length ? selectors : undefined;
}
