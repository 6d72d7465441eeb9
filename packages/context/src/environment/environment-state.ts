import type { Place } from '@vernal/core';
import { parseProfileExpression } from './profile-expression';
import type { PropertyReader } from './property-reader';

/** Profile names may come from requests, so they must not pile up. */
const MENTION_LIMIT = 1000;

/** What Vernal's own packages need of an environment beyond its public methods. */
export class EnvironmentState {
  /** Set in code. While they are missing, properties decide. */
  activeProfiles: readonly string[] | undefined;
  defaultProfiles: readonly string[] | undefined;
  /** The profiles that something has asked about. An active one that is not among them may be misspelt. */
  readonly mentionedProfiles = new Set<string>();
  /** Where warnings go. An application points it at its log. */
  onWarning: (message: string) => void = (message) => process.emitWarning(message);
  readonly #warnings = new Set<string>();

  constructor(readonly reader: PropertyReader) {}

  readonly mentionProfile = (name: string): void => {
    if (this.mentionedProfiles.size < MENTION_LIMIT) this.mentionedProfiles.add(name);
  };

  /** Compiles a profile expression, and notes the names in it. */
  readonly parseProfiles = (text: string, place?: Place): ReturnType<typeof parseProfileExpression> =>
    parseProfileExpression(text, place, this.mentionProfile);

  /** Says what is doubtful in a file or a value, once, however often that is read. */
  readonly warn = (message: string): void => {
    if (this.#warnings.has(message)) return;
    this.#warnings.add(message);
    this.onWarning(message);
  };
}
