/** What more can be said of a {@link Download}. */
export interface DownloadOptions {
  /** The name that the client saves it under, in any script. By default that of the file. */
  readonly filename?: string;
  /** By default the mapping's `produces`, or else what the name suggests. */
  readonly contentType?: string;
  /** Lets a browser show it. That runs the scripts of an HTML or SVG file, so keep it for files that you trust. */
  readonly inline?: boolean;
  /** By default that of the file. */
  readonly lastModified?: Date;
}

/** A file or bytes for a handler to return. It answers `Range` and conditional requests. */
export class Download {
  private constructor(
    /** The path of a file, or the content. */
    readonly source: Blob | string,
    /** `root` is a folder that the path is taken from, and cannot leave. */
    readonly options: DownloadOptions & { readonly root?: string },
  ) {}

  /** A file that is missing gets 404. Give `root` whenever a part of the path comes from the request. */
  static ofFile(path: string, options: DownloadOptions & { readonly root?: string } = {}): Download {
    return new Download(path, options);
  }

  static of(content: Blob | Uint8Array | string, options: DownloadOptions = {}): Download {
    return new Download(content instanceof Blob ? content : new Blob([content]), options);
  }
}
