import type { EventEmitter } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { HttpContent } from '@vernal/boot';

type PartHeaders = Record<string, string[] | undefined>;

/**
 * The charsets of a form's parts. busboy tells nobody a part's charset, and reads all but three as UTF-8. So each
 * part's header is read before busboy does, and changed to Latin-1, in which a field's text stands for its bytes.
 */
export class PartCharsets {
  readonly #waiting: (string | undefined)[] = [];
  #latest: string | undefined;

  /** Comes before the plugin pipes the request into its parser. */
  constructor(request: IncomingMessage) {
    const pipe = request.pipe.bind(request);
    request.pipe = (busboy, options) => {
      request.pipe = pipe;
      const parts = (busboy as { _parser?: { parser?: EventEmitter } })._parser?.parser;
      parts?.prependListener('part', (part: EventEmitter) =>
        part.once('header', (headers: PartHeaders) => this.#read(headers, request.headers['content-type'])),
      );
      return pipe(busboy, options);
    };
  }

  /** busboy will hand out the part whose header it has just read. It skips some others. */
  keep(): void {
    this.#waiting.push(this.#latest);
  }

  /** That of the next part. There is none if busboy is built otherwise than we know, and has decoded a field itself. */
  next(): string | undefined {
    return this.#waiting.shift();
  }

  #read(headers: PartHeaders, formType: string | undefined): void {
    const type = headers['content-type']?.[0] || 'text/plain';
    this.#latest = HttpContent.charsetOf(/;\s*charset/i.test(type) ? type : formType);
    headers['content-type'] = [`${type.split(';', 1)[0]!.trim()};charset=latin1`];
  }
}
