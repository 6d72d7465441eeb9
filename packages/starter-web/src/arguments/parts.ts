import type { ConversionService } from '@vernal/boot';
import type { FastifyRequest } from 'fastify';
import { essenceOf, MULTIPART } from '../http/media-types';
import { MultipartFile } from '../http/multipart-file';
import { ResponseStatusError } from '../http/response-status-error';
import type { Route } from '../routes/route';
import type { RouteArgument } from '../routes/route-arguments';
import { contentBinder } from './body';
import { formOf } from './form-values';
import type { ObjectBinder } from './object-binder';
import { convert, invalid, isListType, type Field } from './validation';

/** Whether Vernal reads a route's multipart bodies. A handler with `@Req` alone may have a plugin of its own for that. */
export function takesUploads({ args, consumes }: Route): boolean {
  const takes = (...sources: string[]): boolean => args.some((argument) => sources.includes(argument?.source ?? ''));
  if (takes('part')) return true;
  const isNamed = consumes.some((type) => essenceOf(type) === MULTIPART);
  return isNamed && (takes('model') || (takes('query') && !takes('request', 'body')));
}

export interface PartReaders {
  readonly conversion: ConversionService;
  readonly binder: ObjectBinder;
  readonly parseJson: (text: string, field: Field, request: FastifyRequest) => unknown;
}

/** Resolves a `@RequestPart`: a file, a list of files, bytes, a value in text, or else JSON. */
export function partResolver(
  argument: RouteArgument,
  { conversion, binder, parseJson }: PartReaders,
): (request: FastifyRequest) => unknown {
  const { name, type, schema, required, defaultValue } = argument;
  const field: Field = { in: 'body', field: name! };
  const takesFiles = !schema && [type].flat()[0] === MultipartFile;
  const bind = contentBinder(argument, binder, field, takesFiles);
  const fromText = (text: string, request: FastifyRequest): unknown =>
    !schema && conversion.canConvert(type!)
      ? convert(conversion, text, type!, field)
      : bind(parseJson(text, field, request));

  return (request) => {
    if (request.body !== undefined && essenceOf(request.headers['content-type']) !== MULTIPART && required) {
      throw new ResponseStatusError(415, `Send the body as ${MULTIPART}.`);
    }
    const part = formOf(request)?.[name!];
    if (part === undefined) {
      if (required) throw invalid(field, 'Required');
      return typeof defaultValue === 'string' ? fromText(defaultValue, request) : defaultValue;
    }
    if (takesFiles) return bind(part);
    if (Array.isArray(part)) {
      const isText = !schema && isListType(type) && part.every((item) => typeof item === 'string');
      if (isText && conversion.canConvert(type!)) return convert(conversion, part, type!, field);
      throw invalid(field, 'Expected one part, and got several');
    }
    const takesBytes = type === Buffer || type === Uint8Array;
    if (!(part instanceof MultipartFile))
      return takesBytes ? Buffer.from(part as string) : fromText(part as string, request);
    return takesBytes ? part.bytes() : part.text().then((text) => fromText(text, request));
  };
}
