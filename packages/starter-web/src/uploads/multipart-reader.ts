import { HttpContent, type Logger } from '@vernal/boot';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { uploadedForms } from '../arguments/form-values';
import { BODY, invalid, reading } from '../arguments/validation';
import { Exchange } from '../handling/exchange';
import type { PendingWork } from '../handling/pending-work';
import type { CompiledRoute } from '../handling/route-handler';
import { essenceOf, isJson, MULTIPART } from '../http/media-types';
import { ResponseStatusError } from '../http/response-status-error';
import { PartCharsets } from './part-charsets';
import { SpooledFile, type Spool } from './spooled-file';

/** In bytes. */
export interface UploadLimits extends Spool {
  readonly fileSize: number;
  readonly requestSize: number;
  readonly fieldSize: number;
}

const MOST_PARTS = 1000;

/** What one request has put on disk, and the work that may still use it. */
interface Upload {
  readonly files: SpooledFile[];
  readonly work: unknown[];
}

/** Reads `multipart/form-data` whole before the handler runs, so that no handler sees a file that was cut. */
export class MultipartReader {
  readonly #uploads = new WeakMap<FastifyRequest, Upload>();

  constructor(
    private readonly limits: UploadLimits,
    private readonly pending: PendingWork,
    private readonly logger: Logger,
  ) {}

  /** A customizer may have registered the plugin already. */
  static async install(app: FastifyInstance): Promise<void> {
    if (!app.hasRequestDecorator('parts'))
      await app.register((require('@fastify/multipart') as typeof import('@fastify/multipart')).default);
  }

  around(route: CompiledRoute): CompiledRoute {
    const uploads = this.#uploads;
    return {
      ...route,
      preValidation: async (request, reply) => {
        if (essenceOf(request.headers['content-type']) === MULTIPART) request.body = await this.#read(request, reply);
      },
      handler(request, reply) {
        const outcome: unknown = route.handler.call(this, request, reply);
        if (outcome instanceof Promise) uploads.get(request)?.work.push(outcome);
        return outcome;
      },
    };
  }

  async #read(request: FastifyRequest, reply: FastifyReply): Promise<object> {
    const { raw, headers } = request;
    const { requestSize } = this.limits;
    const tooLarge = (): Error => new ResponseStatusError(413, `The request is larger than ${requestSize} bytes.`);
    if (Number(headers['content-length']) > requestSize) throw tooLarge();
    if (raw.readableDidRead)
      throw new Error('A plugin has read the upload already. Register @fastify/multipart without attachFieldsToBody.');
    if (raw.destroyed) throw invalid(BODY, 'Expected a whole multipart form');

    const upload: Upload = { files: [], work: [] };
    this.#uploads.set(request, upload);
    const stop = new AbortController();
    let received = 0;
    const count = (chunk: Buffer): unknown => (received += chunk.length) > requestSize && stop.abort(tooLarge());
    raw.on('data', count);
    const stopped = new Promise<never>((_, reject) =>
      stop.signal.addEventListener('abort', () => reject(stop.signal.reason as Error)),
    );
    const read = Promise.race([stopped, this.#collect(request, upload, stop)]);
    upload.work.push(read);
    Exchange.of(reply).onEnd('beans', () => this.#discard(upload), this.pending);
    try {
      return await read;
    } catch (error) {
      // Closing the socket instead could cost the client the answer.
      raw.unpipe().resume();
      throw explain(error);
    } finally {
      raw.off('data', count);
    }
  }

  async #collect(request: FastifyRequest, { files, work }: Upload, stop: AbortController): Promise<object> {
    const { fileSize, fieldSize } = this.limits;
    const form = Object.create(null) as Record<string, unknown>;
    const add = (name: string, value: unknown): unknown =>
      (form[name] = name in form ? [form[name], value].flat() : value);
    const charsets = new PartCharsets(request.raw);
    const parts = request.parts({
      limits: { fileSize, fieldSize, parts: MOST_PARTS },
      isPartAFile(_name, type, filename) {
        charsets.keep();
        // The plugin would parse JSON itself, and answer a mistake in it with 406.
        return filename !== undefined || type === 'application/octet-stream' || isJson(type);
      },
    });
    for await (const part of parts) {
      if (stop.signal.aborted) break;
      const [name, charset] = [part.fieldname, charsets.next()];
      if (name === undefined) throw invalid(BODY, 'Expected a name for every part');
      const tooLarge = (limit: number): Error =>
        new ResponseStatusError(413, `The part "${name}" is larger than ${limit} bytes.`);
      if (part.type === 'field') {
        if (part.valueTruncated) throw tooLarge(fieldSize);
        const [text, field] = [String(part.value), { ...BODY, field: name }];
        add(name, charset ? reading(field, () => HttpContent.decodeText(Buffer.from(text, 'latin1'), charset)) : text);
        continue;
      }
      const cut = (): unknown => part.file.destroy(stop.signal.reason as Error);
      stop.signal.addEventListener('abort', cut);
      part.file.once('limit', () => stop.abort(tooLarge(fileSize)));
      // Browsers and curl write a quote in a name as %22.
      const file = new SpooledFile(name, part.filename?.replaceAll('%22', '"') ?? '', part.mimetype, charset);
      const filling = file.fill(part.file, this.limits);
      files.push(file);
      work.push(filling);
      await filling;
      stop.signal.removeEventListener('abort', cut);
      if (part.file.truncated) throw tooLarge(fileSize);
      if (part.filename === undefined && isJson(part.mimetype)) add(name, await file.text());
      // A browser sends an empty part for an input in which no file was chosen.
      else if (file.size > 0 || file.originalFilename) add(name, file);
    }
    uploadedForms.add(form);
    return form;
  }

  /** A handler may outlast its client, in the middle of a copy. */
  async #discard({ files, work }: Upload): Promise<void> {
    while (work.length > 0) await Promise.allSettled(work.splice(0));
    for (const file of files)
      await file.discard().catch((error: unknown) => this.logger.error('An upload could not be deleted', error));
  }
}

/** The parser's errors have no status. Those of the disk have a `syscall`. */
function explain(error: unknown): unknown {
  const { code, syscall, statusCode } = error as NodeJS.ErrnoException & { statusCode?: number };
  if (code === 'FST_PARTS_LIMIT') return new ResponseStatusError(413, `The form has more than ${MOST_PARTS} parts.`);
  return error instanceof ResponseStatusError || syscall || statusCode
    ? error
    : invalid(BODY, 'Expected a whole multipart form');
}
