import { createDecorator, type Decorator, type Mark } from '@vernal/boot';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Schema } from '../http/schema';
import { describeArgument, type ArgumentOptions, type ArgumentType, type HandlerArgument } from './handler-arguments';

/** Everything that a parameter decorator takes, in one object. */
export interface ParameterOptions extends ArgumentOptions {
  /** By default the parameter's name. */
  readonly name?: string;
  /** Spring's other word for `name`. */
  readonly value?: string;
  /** By default the emitted type, or else that of the parameter's default. */
  readonly type?: ArgumentType;
  readonly schema?: Schema;
}

type Typed = [type?: ArgumentType | ParameterOptions, options?: ParameterOptions];
type Named = [name: string, ...Typed] | Typed;

/** What each of the decorators below comes down to. */
export const BoundTo = createDecorator({
  name: 'BoundTo',
  on: ['parameter'],
  attributes: (argument: HandlerArgument): HandlerArgument => argument,
});

function parameterDecorator<Args extends unknown[] = []>(
  name: string,
  source: HandlerArgument['source'],
): Decorator<Args, HandlerArgument, 'parameter'> {
  return createDecorator({
    name,
    on: ['parameter'],
    attributes: (...given: Args) => describeArgument(source, given),
    composes: (argument) => [BoundTo(argument)],
  });
}

/** A `{variable}` or `:variable` of the path. */
export const PathVariable = parameterDecorator<Named>('PathVariable', 'path');
/** A value of the query, or of a posted form. */
export const RequestParam = parameterDecorator<Named>('RequestParam', 'query');
/** A header. A parameter named `userAgent` reads `user-agent`. */
export const RequestHeader = parameterDecorator<Named>('RequestHeader', 'header');
/** A cookie. */
export const CookieValue = parameterDecorator<Named>('CookieValue', 'cookie');
/** The body: parsed JSON, or as it was sent for a `string` or a `Buffer`. */
export const RequestBody = parameterDecorator<Typed>('RequestBody', 'body');
/** A part of a `multipart/form-data` body: a `MultipartFile`, a list of them, text, or JSON. */
export const RequestPart = parameterDecorator<Named>('RequestPart', 'part');
/** The query, the form and the path variables together, as an instance of a class or the output of a schema. */
export const ModelAttribute = parameterDecorator<Named>('ModelAttribute', 'model');
/** A property that an interceptor or a plugin has put on Fastify's request. */
export const RequestAttribute = parameterDecorator<Named>('RequestAttribute', 'attribute');
/** Fastify's request. */
export const Req = parameterDecorator('Req', 'request');
/** Fastify's reply. A handler that will send later returns the reply itself. */
export const Res = parameterDecorator('Res', 'reply');
/** An `AbortSignal` that aborts when the response is over: sent, timed out, or given up by the client. */
export const RequestSignal = parameterDecorator('RequestSignal', 'signal');

/** What {@link createArgument} makes. Called, it is both a parameter decorator and an item for `args`. */
export type CustomArgument<Given extends unknown[], T> = ([] extends Given ? Mark<'parameter'> : unknown) &
  ((...given: Given) => Mark<'parameter'> & HandlerArgument<T>);

/** Makes an argument of your own. `resolve` may be async, and is also given what the decorator was given. */
export function createArgument<T, Given extends unknown[] = []>(
  resolve: (request: FastifyRequest, reply: FastifyReply, ...given: Given) => T,
): CustomArgument<Given, Awaited<T>> {
  const describe = (...given: Given): HandlerArgument => ({
    source: 'custom',
    resolve: (request, reply) => resolve(request, reply, ...given),
  });
  const decorator = createDecorator({
    name: resolve.name || 'CustomArgument',
    on: ['parameter'],
    attributes: describe,
    composes: (argument) => [BoundTo(argument)],
  }) as (...given: Given) => object | undefined;
  // Used bare, a decorator is applied at once and gives nothing.
  return ((...given: Given) => {
    const mark = decorator(...given);
    return mark && Object.assign(mark, describe(...given));
  }) as CustomArgument<Given, Awaited<T>>;
}
