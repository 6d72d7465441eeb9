import { createDecorator, type Decorator } from '@vernal/boot';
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
/** Fastify's request. */
export const Req = parameterDecorator('Req', 'request');
/** Fastify's reply. A handler that will send later returns the reply itself. */
export const Res = parameterDecorator('Res', 'reply');
/** An `AbortSignal` that aborts when the response is over: sent, timed out, or given up by the client. */
export const RequestSignal = parameterDecorator('RequestSignal', 'signal');
