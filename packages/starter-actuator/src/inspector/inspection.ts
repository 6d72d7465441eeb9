// The page in ./browser reads these types too, so this file imports nothing.

/** A context as plain data. Times are in milliseconds since the process began, and paths start at the application. */
export interface Inspection {
  readonly name: string;
  readonly profiles: readonly string[];
  /** False for a context that was only checked, whose ordinary beans were never made. */
  readonly isStarted: boolean;
  readonly showsValues: boolean;
  readonly beans: readonly InspectedBean[];
  /** A parent comes before its children. */
  readonly steps: readonly InspectedStep[];
  readonly conditions: readonly InspectedCondition[];
  readonly properties: readonly InspectedProperty[];
  /** Only in a web application, and while the context has its beans. */
  readonly routes?: readonly InspectedRoute[];
}

export interface InspectedRoute {
  readonly method: string;
  readonly path: string;
  readonly handler: string;
  /** Who may call it, such as `hasRole('ADMIN')`. Empty without the security starter. */
  readonly access: string;
}

export interface InspectedBean {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly type?: string;
  readonly scope: string;
  /** From Vernal, a starter or another package. */
  readonly isLibrary: boolean;
  readonly place?: string;
  /** The `@Bean` method that makes it, such as `Storage.pool()`. */
  readonly factory?: string;
  readonly dependencies: readonly string[];
  /** Its rank, from 1, among the singletons as they became ready. Missing for a bean that was not made. */
  readonly order?: number;
  /** The time to make it, less that of its dependencies. */
  readonly ownMs?: number;
  /** Indices into `conditions`: those that let it in. */
  readonly conditions: readonly number[];
}

export interface InspectedStep {
  readonly name: string;
  /** The bean, file or folder that it is about. */
  readonly subject?: string;
  readonly bean?: string;
  readonly depth: number;
  readonly start: number;
  readonly durationMs: number;
  /** The part that no other step accounts for. */
  readonly ownMs: number;
}

export interface InspectedCondition {
  readonly source: string;
  readonly place?: string;
  readonly matched: boolean;
  readonly outcomes: readonly { readonly condition: string; readonly match: boolean; readonly message: string }[];
}

export interface InspectedProperty {
  readonly name: string;
  /** `variable` is an environment variable that no known property accounts for, and `default` is set by no source. */
  readonly kind: 'set' | 'default' | 'variable';
  /** The first has won. */
  readonly values: readonly { readonly value: string; readonly source: string }[];
}
