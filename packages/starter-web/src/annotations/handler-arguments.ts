import type { AbstractClass, AnnotationType, Converted, ValueType } from '@vernal/boot';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { MultipartFile } from '../http/multipart-file';
import type { FieldError } from '../http/response-status-error';
import { isSchema, type Schema } from '../http/schema';

/** What a part of a request becomes: a type that text converts to, or the output of a schema. */
export type ArgumentType = ValueType | Schema;

/** What more can be said of a part of a request. */
export interface ArgumentOptions {
  /** With `false`, a missing value is `undefined` and no error. A parameter with a default needs no such word. */
  readonly required?: boolean;
  /** Stands for a missing or empty value, and is converted as that would be. */
  readonly defaultValue?: unknown;
}

/** Where a handler's argument comes from. */
export interface HandlerArgument<T = unknown> extends ArgumentOptions {
  readonly source: FieldError['in'] | 'request' | 'reply' | 'signal' | 'part' | 'model' | 'attribute' | 'custom';
  readonly name?: string;
  readonly type?: ValueType;
  readonly schema?: Schema;
  /** Makes a custom argument. Without it, a `HandlerMethodArgumentResolver` does. */
  readonly resolve?: (request: FastifyRequest, reply: FastifyReply) => unknown;
  /** What a `HandlerMethodArgumentResolver` is to find on the parameter. */
  readonly annotation?: { readonly decorator: AnnotationType; readonly attributes: unknown };
  /** Carries the type only. */
  readonly resolvesTo?: { readonly value: T };
}

type Output<Type> = Type extends Schema<infer Value> ? Value : Converted<Type>;
type Resolved<Type, Options> = HandlerArgument<
  Options extends { readonly required: false } ? Output<Type> | undefined : Output<Type>
>;

/** Describes one named value, or with a schema alone, all values of the kind as one object. */
export interface NamedArgument {
  <const Type extends ArgumentType = StringConstructor, const Options extends ArgumentOptions = object>(
    name: string,
    type?: Type,
    options?: Options,
  ): Resolved<Type, Options>;
  <Value>(schema: Schema<Value>): HandlerArgument<Value>;
}

const OPTION_KEYS = ['name', 'value', 'type', 'schema', 'required', 'defaultValue'];

/** Reads a name, a type, a schema and options, each of which may be missing. */
export function describeArgument(source: HandlerArgument['source'], given: readonly unknown[]): HandlerArgument {
  return given.reduce<HandlerArgument>((argument, part) => ({ ...argument, ...readPart(part) }), { source });
}

function readPart(part: unknown): Partial<HandlerArgument> {
  if (part === undefined) return {};
  if (typeof part === 'string') return { name: part };
  if (isSchema(part)) return { schema: part };
  const isOptions =
    typeof part === 'object' && !Array.isArray(part) && Object.keys(part!).every((key) => OPTION_KEYS.includes(key));
  if (!isOptions) return { type: part as ValueType };
  const { value, type, ...options } = part as Partial<HandlerArgument> & { value?: string };
  return { ...readPart(value), ...readPart(type), ...options };
}

function named(source: HandlerArgument['source']): NamedArgument {
  return (name: unknown, type: unknown = typeof name === 'string' ? String : undefined, options?: unknown) =>
    describeArgument(source, [name, type, options]) as HandlerArgument<never>;
}

/** `@PathVariable`, for the `args` of a mapping. */
export const pathVariable = named('path');
/** `@RequestParam`, for the `args` of a mapping. */
export const requestParam = named('query');
/** `@RequestHeader`, for the `args` of a mapping. */
export const requestHeader = named('header');
/** `@CookieValue`, for the `args` of a mapping. */
export const cookieValue = named('cookie');

/** `@RequestBody`, for the `args` of a mapping. */
export function requestBody(): HandlerArgument;
export function requestBody(type: BufferConstructor): HandlerArgument<Buffer>;
export function requestBody<const Type extends ArgumentType, const Options extends ArgumentOptions = object>(
  type: Type,
  options?: Options,
): Resolved<Type, Options>;
export function requestBody(...given: unknown[]): HandlerArgument {
  return describeArgument('body', given);
}

type Part<Type> = Type extends typeof MultipartFile
  ? MultipartFile
  : Type extends readonly [typeof MultipartFile]
    ? MultipartFile[]
    : Type extends BufferConstructor
      ? Buffer
      : Output<Type>;

/** `@RequestPart`, for the `args` of a mapping. By default a `MultipartFile`. */
export function requestPart<
  const Type extends ArgumentType | BufferConstructor = typeof MultipartFile,
  const Options extends ArgumentOptions = object,
>(
  name: string,
  type?: Type,
  options?: Options,
): HandlerArgument<Options extends { readonly required: false } ? Part<Type> | undefined : Part<Type>> {
  return describeArgument('part', [name, type ?? MultipartFile, options]) as HandlerArgument<never>;
}

/** `@ModelAttribute`, for the `args` of a mapping. */
export function modelAttribute<T>(type: AbstractClass<T> | Schema<T>): HandlerArgument<T> {
  return describeArgument('model', [type]) as HandlerArgument<T>;
}

/** `@RequestAttribute`, for the `args` of a mapping. */
export function requestAttribute<T = unknown>(name: string, options?: ArgumentOptions): HandlerArgument<T> {
  return describeArgument('attribute', [name, options]) as HandlerArgument<T>;
}

/** Leaves an argument to the resolvers, as if the parameter had this class, or this decorator with these attributes. */
export function resolvedArgument<T = unknown>(
  by: AbstractClass<T> | AnnotationType,
  attributes: unknown = true,
): HandlerArgument<T> {
  if ('decoratorName' in by) return { source: 'custom', annotation: { decorator: by, attributes } };
  return { source: 'custom', type: by };
}

/** `@Req`, for the `args` of a mapping. */
export const httpRequest = (): HandlerArgument<FastifyRequest> => ({ source: 'request' });
/** `@Res`, for the `args` of a mapping. */
export const httpReply = (): HandlerArgument<FastifyReply> => ({ source: 'reply' });
/** `@RequestSignal`, for the `args` of a mapping. */
export const requestSignal = (): HandlerArgument<AbortSignal> => ({ source: 'signal' });
