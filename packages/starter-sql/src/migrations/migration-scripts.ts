import type { Logger } from '@vernal/boot';
import { scriptOf, type Script } from '../scripts/script';
import type { Syntax } from '../statements/tokens';
import type { Migration } from './migration-files';
import type { MigrationSettings } from './migration-options';
import { Placeholders } from './placeholders';

/** The migrations' files as they read with their placeholders. Only those that are to run are ever parsed. */
export class MigrationScripts {
  readonly #placeholders: Placeholders;
  readonly #callbacks: readonly Migration[];
  readonly #parsed = new Map<Migration, Script>();

  constructor(
    readonly migrations: readonly Migration[],
    private readonly settings: MigrationSettings,
    private readonly syntax: Syntax,
    builtIn: Readonly<Record<string, string>>,
    logger?: Logger,
  ) {
    this.#placeholders = new Placeholders(settings, builtIn, logger);
    this.#callbacks = migrations.filter(({ kind }) => kind === 'callback');
  }

  get secrets(): readonly string[] {
    return this.#placeholders.secrets;
  }

  /** It has statements, and nothing switches it off. */
  isToRun({ source }: Migration): boolean {
    return !source.isEmpty(this.syntax) && this.#placeholders.allows(source);
  }

  filled({ source }: Migration): string {
    return this.#placeholders.fill(source);
  }

  /** Throws for a script that is not fit to run. */
  scriptOf(migration: Migration): Script {
    const { source } = migration;
    const script =
      this.#parsed.get(migration) ??
      scriptOf(source, this.#placeholders.fillAll(source), this.syntax, this.settings.mixed ?? false);
    this.#parsed.set(migration, script);
    return script;
  }

  callbacks(event: string): Script[] {
    return this.#callbacks.filter((one) => one.id === event && this.isToRun(one)).map((one) => this.scriptOf(one));
  }
}
