/** One statement of a script. */
export interface Statement {
  readonly text: string;
  readonly line: number;
  /** Its first few words, in lower case and without comments or the quotes of names. */
  readonly opening: string;
  /** The lines that follow a `COPY … FROM STDIN`, as in a dump. */
  readonly rows?: string;
}
