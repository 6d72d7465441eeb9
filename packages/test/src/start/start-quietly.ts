import type { ApplicationContext } from '@vernal/boot';
import type { Launch } from '@vernal/boot/internal';
import type { CapturedLog } from './captured-log';
import { withPlaceholderAdvice } from './placeholder-report';
import { StartupFailure } from './startup-failure';

const QUIET = { 'spring.main.banner-mode': 'off', 'spring.main.register-shutdown-hook': false };

/** Runs an application that leaves the process alone. Of the `properties`, a later one wins. */
export async function startQuietly(
  launch: Launch,
  properties: readonly object[],
  log: CapturedLog,
  placeholderFixes: readonly string[],
): Promise<ApplicationContext> {
  let report: string | undefined;
  try {
    return await launch.run({
      ...launch,
      options: { ...launch.options, loggingSystem: log },
      overrides: [QUIET, ...properties].reverse(),
      failsQuietly: true,
      takeReport: (text) => (report = withPlaceholderAdvice(text, placeholderFixes)),
    });
  } catch (cause) {
    throw new StartupFailure(report, cause, log);
  }
}
