import type { Inspection, InspectOptions } from '@vernal/starter-actuator';
import type { BoundSetting } from '../settings/setting';

/** The variable in which an application's process is told what to do. */
export const TASK_VARIABLE = 'VERNAL_CLI_TASK';

/** The descriptor on which a process that stands by is told what to load, and when to go on. */
export const GATE = 4;

/** A start that ends before anything runs. */
export interface Examination {
  readonly stopAt: 'checked' | 'made';
  readonly inspects?: InspectOptions;
  readonly listsSettings?: boolean;
}

export interface HostTask {
  /** Without one, the application runs as usual. */
  readonly examination: Examination | undefined;
  /** The project's own `@vernal/boot/internal`. */
  readonly boot: string;
  readonly standsBy: boolean;
}

export interface Findings {
  readonly application: string;
  readonly profiles: readonly string[];
  readonly beanCount: number;
  readonly warningCount: number;
  readonly inspection: Inspection | undefined;
}

/** The answer to an examination has findings or a report. An ordinary run tells what it has loaded. */
export interface HostMessage {
  readonly findings?: Findings;
  readonly report?: string;
  readonly run?: { readonly hasStarted: boolean; readonly libraries: readonly string[] };
  readonly settings?: readonly BoundSetting[];
}
