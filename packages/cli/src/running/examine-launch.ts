import { createRequire } from 'node:module';
import path from 'node:path';
import type { ApplicationContext, Place } from '@vernal/boot';
import type { Launch } from '@vernal/boot/internal';
import type { Inspection, InspectOptions } from '@vernal/starter-actuator';
import { boundSettings } from '../settings/bound-settings';
import type { Examination, HostMessage } from './host-protocol';

type Boot = typeof import('@vernal/boot/internal');

/** Takes over the run that the entry file begins. That never resolves, so the code after it is not reached. */
export function examineLaunch({ stopAt, inspects, listsSettings }: Examination, bootFile: string): void {
  const boot = require(bootFile) as Boot;
  const warnings = countWarnings(bootFile);
  const examine = async (launch: Launch): Promise<HostMessage> => {
    let report: string | undefined;
    try {
      const context = await launch.run({
        ...launch,
        options: { ...launch.options, bannerMode: 'off', logStartupInfo: false },
        stopAt,
        failsQuietly: true,
        takeReport: (text) => (report = text),
      });
      const findings = {
        application: launch.sources[0]!.name,
        profiles: context.getEnvironment().getActiveProfiles(),
        beanCount: context.getStartupRecord().beans.length,
        warningCount: warnings(),
        inspection: inspects && inSources(inspect(context, inspects, bootFile), context, boot),
      };
      await context.close();
      return { findings };
    } catch (error) {
      return { report: report ?? boot.failureReport(error) };
    }
  };
  boot.takeOverLaunches((launch) => {
    void examine(launch).then((message) => {
      const settings = listsSettings ? boundSettings(bootFile) : undefined;
      process.send!({ ...message, settings }, () => process.exit(0));
    });
    return new Promise(() => undefined);
  });
}

/** Listens in on the loggers, since the application may bring a logging system of its own. */
function countWarnings(bootFile: string): () => number {
  const { Logger } = createRequire(bootFile)('@vernal/boot') as typeof import('@vernal/boot');
  let count = 0;
  Logger.prototype.warn = new Proxy(Reflect.get(Logger.prototype, 'warn'), {
    apply(warn, logger: InstanceType<typeof Logger>, args: unknown[]): unknown {
      if (logger.isEnabled('warn')) count++;
      return Reflect.apply(warn, logger, args);
    },
  });
  return () => count;
}

/** The project need not have the actuator. Ours is given the project's Vernal, since no other could read its context. */
function inspect(context: ApplicationContext, options: InspectOptions, bootFile: string): Inspection {
  const actuator = require.resolve('@vernal/starter-actuator');
  const [ours, theirs] = [actuator, bootFile].map((from) => createRequire(from).resolve('@vernal/boot'));
  require(theirs!);
  require.cache[ours!] = require.cache[theirs!];
  return (require(actuator) as typeof import('@vernal/starter-actuator')).inspectContext(context, options);
}

/** Follows the source maps of the project's own files. */
function inSources(inspection: Inspection, context: ApplicationContext, boot: Boot): Inspection {
  const record = context.getStartupRecord();
  const root = context.getResourceLoader().applicationRoot + path.sep;
  const relocate = <T extends { place?: string }>(items: readonly T[], records: readonly { place?: Place }[]): T[] => {
    const compiled = records.map(({ place }) => (place?.column ? `${place.file}:${place.line}:${place.column}` : ''));
    const mapped = boot.mapPlaces(compiled.join('\n')).split('\n');
    return items.map((item, index) => {
      const place = mapped[index]!;
      if (!place.startsWith(root) || place.includes('node_modules', root.length)) return item;
      return { ...item, place: place.slice(root.length).replace(/:\d+$/, '').replaceAll(path.sep, '/') };
    });
  };
  return {
    ...inspection,
    beans: relocate(inspection.beans, record.beans),
    conditions: relocate(inspection.conditions, record.conditions),
  };
}
