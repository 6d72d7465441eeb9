import type { ApplicationContext, Duration, Environment, Required } from '@vernal/context';
import type { BootstrapRegistry } from './bootstrap-registry';

/**
 * Hears each step of `run()`, and may return a promise. A starter lists one under `SpringApplicationRunListener` in its
 * manifest. It is constructed with the application and its arguments.
 */
export interface SpringApplicationRunListener {
  starting?(bootstrap: BootstrapRegistry): unknown;
  environmentPrepared?(bootstrap: BootstrapRegistry, environment: Environment): unknown;
  contextPrepared?(context: ApplicationContext): unknown;
  contextLoaded?(context: ApplicationContext): unknown;
  started?(context: ApplicationContext, timeTaken: Duration): unknown;
  ready?(context: ApplicationContext, timeTaken: Duration): unknown;
  failed?(context: ApplicationContext | undefined, error: unknown): unknown;
}

export type RunSteps = Required<SpringApplicationRunListener>;

export const RUN_STEPS = [
  'starting',
  'environmentPrepared',
  'contextPrepared',
  'contextLoaded',
  'started',
  'ready',
  'failed',
] as const;
