import type { Inspection, InspectOptions } from '@vernal/starter-actuator';

/** The variable in which an application's process is told what to do. */
export const TASK_VARIABLE = 'VERNAL_CLI_TASK';

/** A start that ends before anything runs. */
export interface Examination {
  readonly stopAt: 'checked' | 'made';
  readonly inspects?: InspectOptions;
}

export interface HostTask {
  /** Without one, the application runs as usual. */
  readonly examination: Examination | undefined;
  /** The project's own `@vernal/boot/internal`. */
  readonly boot: string;
}

export interface Findings {
  readonly application: string;
  readonly profiles: readonly string[];
  readonly beanCount: number;
  readonly inspection: Inspection | undefined;
}

/** The answer to an examination has one of these. */
export interface HostMessage {
  readonly findings?: Findings;
  readonly report?: string;
}
