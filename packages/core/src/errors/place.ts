/** A position in a source or configuration file. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** `file:line:column`. Failure reports recognise this form, shorten the path and follow source maps. */
export function describePlace({ file, line, column }: Place): string {
  if (line === undefined) return file;
  return column === undefined ? `${file}:${line}` : `${file}:${line}:${column}`;
}

/** Where a value was set. */
export interface Origin {
  /** Such as `/app/application.yml:12:5`, `variable SERVER_PORT` or `argument --server.port`. */
  readonly description: string;
  /** Known for a value from a file. */
  readonly place?: Place;
}

/** The origin of something in a file, as a `PropertySourceLoader` gives it for each value. */
export function originAt(place: Place): Origin {
  return { description: describePlace(place), place };
}
