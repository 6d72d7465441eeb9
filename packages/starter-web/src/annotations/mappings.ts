import { createDecorator, type AnnotationType, type Mark } from '@vernal/boot';
import type { Schema } from '../http/schema';
import type { HandlerArgument } from './handler-arguments';
import { Controller, RestController } from './controllers';

/** The verbs that a route can answer. */
export const RequestMethod = {
  GET: 'GET',
  HEAD: 'HEAD',
  POST: 'POST',
  PUT: 'PUT',
  PATCH: 'PATCH',
  DELETE: 'DELETE',
  OPTIONS: 'OPTIONS',
  TRACE: 'TRACE',
} as const;
export type RequestMethod = keyof typeof RequestMethod;

type OneOrMany<T> = T | readonly T[];

/** Options of `@RequestMapping` and of its short forms. */
export interface MappingOptions {
  /** It may hold `${…}` placeholders. */
  readonly path?: OneOrMany<string>;
  /** Spring's other word for `path`. */
  readonly value?: OneOrMany<string>;
  /** By default every verb but TRACE that no other handler of the path names. */
  readonly method?: OneOrMany<RequestMethod>;
  /** The content types that the body may have. Any other gets 415. */
  readonly consumes?: OneOrMany<string>;
  /** The content types of the response. A client that accepts none gets 406. */
  readonly produces?: OneOrMany<string>;
  /** The method's arguments, for any compiler. A list that does not fit is a type error. */
  readonly args?: readonly HandlerArgument[];
  /** For the OpenAPI document. */
  readonly summary?: string;
  /** Describes the response in the OpenAPI document. It is not enforced. */
  readonly response?: Schema;
}

type Values<Args> = { -readonly [Index in keyof Args]: Args[Index] extends HandlerArgument<infer T> ? T : never };

/** A method decorator that checks the method against `args`. */
export interface HandlerMark<Args extends readonly HandlerArgument[]> {
  <Method extends (...args: Values<Args>) => unknown>(
    target: object,
    key: string,
    descriptor: TypedPropertyDescriptor<Method>,
  ): void;
  (method: (...args: Values<Args>) => unknown, context: { readonly kind: 'method' }): void;
}

/** A mapping decorator: bare, with a path, with options, or with both. */
export type MappingDecorator<On extends 'class' | 'method' = 'method'> = Mark<On> &
  AnnotationType<MappingOptions> & {
    <const Args extends readonly HandlerArgument[]>(
      path: OneOrMany<string>,
      options: MappingOptions & { readonly args: Args },
    ): HandlerMark<Args>;
    <const Args extends readonly HandlerArgument[]>(
      options: MappingOptions & { readonly args: Args },
    ): HandlerMark<Args>;
    (path?: OneOrMany<string> | MappingOptions, options?: MappingOptions): Mark<On>;
  };

function readMapping(first: OneOrMany<string> | MappingOptions = {}, options?: MappingOptions): MappingOptions {
  const isPath = typeof first === 'string' || Array.isArray(first);
  return { ...(isPath ? { path: first as OneOrMany<string> } : (first as MappingOptions)), ...options };
}

const needs = { starter: '@vernal/starter-web', stereotypes: [RestController, Controller] };

/** On a method, makes it the handler of a path. On a class, gives a prefix and defaults to its methods. */
export const RequestMapping = createDecorator({
  name: 'RequestMapping',
  on: ['class', 'method'],
  needs,
  attributes: readMapping,
}) as unknown as MappingDecorator<'class' | 'method'>;

function shortForm(name: string, method: RequestMethod): MappingDecorator {
  return createDecorator({
    name,
    on: ['method'],
    needs,
    attributes: readMapping,
    composes: (options) => [RequestMapping({ ...options, method })],
  }) as unknown as MappingDecorator;
}

/** Handles GET, and HEAD with it. */
export const GetMapping = shortForm('GetMapping', 'GET');
/** Handles POST. */
export const PostMapping = shortForm('PostMapping', 'POST');
/** Handles PUT. */
export const PutMapping = shortForm('PutMapping', 'PUT');
/** Handles PATCH. */
export const PatchMapping = shortForm('PatchMapping', 'PATCH');
/** Handles DELETE. */
export const DeleteMapping = shortForm('DeleteMapping', 'DELETE');
