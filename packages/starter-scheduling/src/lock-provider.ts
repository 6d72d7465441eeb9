/** One replica's bid for one tick of a job. Times are in milliseconds. */
export interface LockRequest {
  readonly name: string;
  /** When the run was due. Every replica works out the same number. */
  readonly tick: number;
  /** How long the lock lasts unless it is extended, which frees the lock of a replica that has died. */
  readonly lease: number;
  /** For a provider that finds between two extensions that the lock may have passed on. It aborts the run. */
  readonly onLost?: () => void;
}

/** A lock that this replica holds. */
export interface JobLock {
  /** Starts the lease afresh. `false` means that another replica has taken the lock. */
  extend(): Promise<boolean>;
  /** Frees the lock, once `restFor` milliseconds have passed. */
  release(restFor: number): Promise<void>;
}

/** Decides which replica runs a job that has `lock`. `@vernal/starter-sql` supplies one. */
export abstract class LockProvider {
  /** Called at the start if any job is locked. A failure stops the start. */
  prepare?(): Promise<void>;
  /** Gives nothing while the lock is held, and nothing if this tick or a later one has been taken before. */
  abstract acquire(request: LockRequest): Promise<JobLock | undefined>;
}
