/**
 * Marks a query as another library's, which expects what the driver gives: its SQL is not rewritten, and its values are
 * not converted.
 */
export interface DriverMode {
  /** Each row is a list, and not an object. Not on MySQL. */
  readonly rowMode?: 'array';
  /** On PostgreSQL, parsers in place of pg's. */
  readonly types?: { getTypeParser(oid: number): (text: string) => unknown };
}

/** What the driver has answered. */
export interface DriverResult<Row = Record<string, unknown>> {
  readonly rows: Row[];
  /** On PostgreSQL, as pg gives them. */
  readonly command?: string;
  readonly rowCount?: number | null;
  readonly fields?: readonly { readonly name: string; readonly dataTypeID: number }[];
  /** On the other databases, for a statement that gives no rows. */
  readonly numAffectedRows?: bigint;
  readonly insertId?: bigint;
}
