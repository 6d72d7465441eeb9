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

/** An answer in the OpenAPI document: what it means, its schema, or both. An error without a schema is problem details. */
export type ResponseDescription = Schema | string | { readonly description?: string; readonly schema?: Schema };

/** What a mapping says for the OpenAPI document alone. A class's `tags`, `responses`, `security`, `deprecated` and `hidden` reach its methods. */
export interface OperationOptions {
  readonly description?: string;
  /** By default the method's name. */
  readonly operationId?: string;
  /** By default the controller's name. */
  readonly tags?: OneOrMany<string>;
  /** Further answers, by status. */
  readonly responses?: Readonly<Record<number, ResponseDescription>>;
  /** The schemes of which a caller needs one: each a name, or names with scopes. `[]` means none. It guards nothing. */
  readonly security?: OneOrMany<string | Readonly<Record<string, readonly string[]>>>;
  readonly deprecated?: boolean;
  /** Leaves the route out. */
  readonly hidden?: boolean;
}

/** Options of `@RequestMapping` and of its short forms. */
export interface MappingOptions extends OperationOptions {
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
  /** What the query must have: `name`, `!name`, `name=value` or `name!=value`. Otherwise 400. */
  readonly params?: OneOrMany<string>;
  /** The same for headers. Otherwise 404. */
  readonly headers?: OneOrMany<string>;
  /** The method's arguments, for any compiler. A list that does not fit is a type error. */
  readonly args?: readonly HandlerArgument[];
  /** A line for the OpenAPI document. */
  readonly summary?: string;
  /** Describes the response in the OpenAPI document. */
  readonly response?: Schema;
  /** Sends the output of `response` in place of the result. By default as `spring.mvc.filter-responses` says. */
  readonly filterResponse?: boolean;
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
