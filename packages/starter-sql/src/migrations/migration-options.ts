/** Where migrations are, and how they are applied. Most options are the `spring.flyway` properties of the same names. */
export interface MigrationOptions {
  readonly folders: readonly string[];
  /** Applies a migration that is older than one already applied. */
  readonly outOfOrder?: boolean;
  /** Accepts that the file of an applied migration has gone. */
  readonly ignoreMissing?: boolean;
  /** Accepts applied migrations newer than every file, as an old replica sees during a deployment. By default it does. */
  readonly ignoreFuture?: boolean;
  /** The last version to apply, or `latest`, `current` or `next`. */
  readonly target?: string;
  /** Takes tables that have no history to be at `baselineVersion`, which is by default 1. */
  readonly baselineOnMigrate?: boolean;
  readonly baselineVersion?: string;
  readonly placeholders?: Readonly<Record<string, string>>;
  /** On MySQL they are databases. They are made where they are missing, and the first is the default. */
  readonly schemas?: readonly string[];
  /** Holds the history, and what scripts make without naming a schema. */
  readonly defaultSchema?: string;
  readonly encoding?: string;
  /** Lets a script that cannot run in a transaction hold statements that could. */
  readonly mixed?: boolean;
}

/** What only properties can say. */
export interface MigrationSettings extends MigrationOptions {
  /** Of two folders that would both do for the vendor, the one to take. */
  readonly vendorFolder?: string;
  /** Flyway's history. */
  readonly table?: string;
  readonly createSchemas?: boolean;
  readonly validateOnMigrate?: boolean;
  readonly validateMigrationNaming?: boolean;
  /** Passes over a migration that is older than one already applied. */
  readonly ignoreLate?: boolean;
  readonly executeInTransaction?: boolean;
  readonly placeholderReplacement?: boolean;
  readonly placeholderPrefix?: string;
  readonly placeholderSuffix?: string;
  readonly sqlMigrationPrefix?: string;
  readonly repeatableSqlMigrationPrefix?: string;
  readonly sqlMigrationSeparator?: string;
  readonly sqlMigrationSuffixes?: readonly string[];
  readonly initSqls?: readonly string[];
  /** For a connection of the migrations' own. */
  readonly url?: string;
  readonly user?: string;
  readonly password?: string;
}
