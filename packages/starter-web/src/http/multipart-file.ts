import type { Readable } from 'node:stream';

/** An uploaded file, which has arrived whole. It can be read until the handler and its response have both ended. */
export abstract class MultipartFile {
  /** The name of the form's field. */
  abstract readonly name: string;
  /** As the client named it, without folders. It is the client's text, and no safe path. */
  abstract readonly originalFilename: string;
  /** As the client claims it. */
  abstract readonly contentType: string;
  /** In bytes. */
  abstract readonly size: number;

  abstract bytes(): Promise<Buffer>;
  /** Bytes that are not of the charset, by default the part's own or else UTF-8, are answered with 400. */
  abstract text(charset?: string): Promise<string>;
  /** Each call reads from the start. */
  abstract stream(): Readable;
  /** Writes a copy, makes its folder if need be, and replaces a file that is there. */
  abstract transferTo(path: string): Promise<void>;
}
