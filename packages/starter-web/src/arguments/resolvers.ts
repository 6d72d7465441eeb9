import { getParameters, VernalError, type ConversionService } from '@vernal/boot';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { InvalidRequestError, ResponseStatusError } from '../http/response-status-error';
import type { Route } from '../routes/route';
import { invalidHandler } from '../routes/handler-method';
import { unboundParameter, type RouteArgument } from '../routes/route-arguments';
import { handlerParameter, type HandlerMethodArgumentResolver } from './argument-resolver';
import { bodyResolver } from './body';
import { modelResolver } from './model';
import { ObjectBinder, type BinderSources } from './object-binder';
import { partResolver, type PartReaders } from './parts';
import { textResolver } from './text-values';

type Resolver<T = unknown> = (request: FastifyRequest, reply: FastifyReply) => T;

export interface ArgumentSources extends Omit<PartReaders, 'binder'>, BinderSources {
  readonly resolvers: readonly HandlerMethodArgumentResolver[];
}

/** Works out once how a route gets its arguments. The result waits only when a schema does. */
export function compileArguments(route: Route, sources: ArgumentSources): Resolver<unknown[] | Promise<unknown[]>> {
  const binder = new ObjectBinder(route.handler, sources);
  const resolvers = route.args.map((argument) => resolverOf(argument, route, { ...sources, binder }));
  return (request, reply) => {
    const values = new Array<unknown>(resolvers.length);
    let isSettled = true;
    for (let index = 0; index < resolvers.length; index++) {
      try {
        values[index] = resolvers[index]!(request, reply);
        if (values[index] instanceof Promise) isSettled = false;
      } catch (error) {
        values[index] = new Failure(error);
        isSettled = false;
      }
    }
    return isSettled ? values : settle(values);
  };
}

class Failure {
  constructor(readonly error: unknown) {}
}

/** The client hears of every bad field at once. */
async function settle(pending: unknown[]): Promise<unknown[]> {
  const values = [...pending];
  await Promise.all(
    pending.map(async (value, index) => {
      // Only real promises: Fastify's reply has a `then` too.
      if (value instanceof Promise) values[index] = await value.catch((error: unknown) => new Failure(error));
    }),
  );
  const errors = values.filter((value) => value instanceof Failure).map(({ error }) => error);
  if (errors.length === 0) return values;
  const fields = errors.flatMap((error) => {
    if (error instanceof InvalidRequestError && errors.length > 1) return error.errors;
    throw error;
  });
  throw new InvalidRequestError(fields);
}

function resolverOf(
  argument: RouteArgument | undefined,
  route: Route,
  sources: ArgumentSources & PartReaders,
): Resolver {
  const { conversion, binder } = sources;
  switch (argument?.source) {
    case undefined:
      return () => undefined;
    case 'request':
      return (request) => request;
    case 'reply':
      return (_request, reply) => reply;
    case 'signal':
      return (_request, reply) => signalOf(reply);
    case 'body':
      return bodyResolver(argument, route, binder);
    case 'part':
      return partResolver(argument, sources);
    case 'model':
      return modelResolver(argument, route.pattern, binder);
    case 'attribute':
      return attributeResolver(argument);
    case 'custom':
      return argument.resolve ?? delegatingResolver(argument, route, sources.resolvers);
    default:
      refuseUnconvertible(argument!, route, conversion);
      return textResolver(argument!, route.pattern, conversion);
  }
}

function attributeResolver({ name, required, defaultValue }: RouteArgument): Resolver {
  return (request) => {
    // A plugin declares its property with null.
    const value = (request as unknown as Record<string, unknown>)[name!] ?? defaultValue;
    if (value === undefined && required) throw new ResponseStatusError(400, `The request has no attribute "${name}".`);
    return value;
  };
}

function delegatingResolver(
  argument: RouteArgument,
  { handler }: Route,
  resolvers: ArgumentSources['resolvers'],
): Resolver {
  const parameter = handlerParameter(argument, handler);
  const resolver = resolvers.find((candidate) => candidate.supportsParameter(parameter));
  if (resolver) return (request, reply) => resolver.resolveArgument(parameter, request, reply);
  if (getParameters(handler.beanType, handler.methodName)[argument.index]?.hasDefault) return () => undefined;
  throw unboundParameter(handler, argument);
}

/** Fastify's own `request.signal` follows the request, which Node closes as soon as its body has been read. */
export function signalOf({ raw }: FastifyReply): AbortSignal {
  const controller = new AbortController();
  if (raw.closed) controller.abort();
  else raw.once('close', () => controller.abort());
  return controller.signal;
}

/** This cannot be told from definitions, since a bean may add the converter. */
function refuseUnconvertible(argument: RouteArgument, { handler }: Route, conversion: ConversionService): void {
  const { name, type, schema, defaultValue } = argument;
  if (name === undefined || !type || schema) return;
  if (!conversion.canConvert(type)) {
    const typeName = String(([type].flat()[0] as { name?: string }).name);
    const action = `To bind its fields from the query, write @ModelAttribute() in place of the decorator.\nFor one value, give ${typeName} a static parse(text) method, or give the parameter a schema.`;
    throw invalidHandler(handler, `takes "${name}" as ${typeName}, which nothing converts text to.`, action);
  }
  try {
    if (defaultValue !== undefined && defaultValue !== '') conversion.convert(defaultValue, type);
  } catch (error) {
    if (!(error instanceof VernalError)) throw error;
    throw invalidHandler(handler, `has a default for "${name}" that does not fit. ${error.description}`, 'Correct it.');
  }
}
