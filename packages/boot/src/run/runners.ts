import { messageOf, sortByOrder, VernalError, type ApplicationContext } from '@vernal/context';
import { partsOf } from '@vernal/context/internal';
import type { ApplicationArguments } from '../config-data/application-arguments';

/** Runs once the context is refreshed, with the parsed arguments. Extend it or name it in `@Implements`. */
export abstract class ApplicationRunner {
  declare private readonly extendApplicationRunner: never;

  abstract run(args: ApplicationArguments): unknown;
}

/** Runs once the context is refreshed, with the raw arguments. Extend it or name it in `@Implements`. */
export abstract class CommandLineRunner {
  declare private readonly extendCommandLineRunner: never;

  abstract run(...args: string[]): unknown;
}

export function hasRunners(context: ApplicationContext): boolean {
  return [ApplicationRunner, CommandLineRunner].some((type) => context.getBeanNamesForType(type).length > 0);
}

/** Both kinds in one `@Order`, each awaited. None is begun once the context is closing. Tells whether all have run. */
export async function callRunners(context: ApplicationContext, args: ApplicationArguments): Promise<boolean> {
  const { container, waits, host, lifecycle } = partsOf(context);
  const parsed = container.registry.catalog.everyOfType(ApplicationRunner);
  const raw = container.registry.catalog.everyOfType(CommandLineRunner);
  const runners = [];
  for (const entry of new Set([...parsed, ...raw]))
    runners.push({ entry, bean: await context.getBeanAsync(entry.name) });

  for (const { entry, bean } of sortByOrder(
    runners,
    (runner) => runner.bean,
    (runner) => runner.entry.definition.order,
  )) {
    if (lifecycle.isCancelled) return false;
    if (bean === null) continue;
    const run = async (): Promise<void> => {
      if (parsed.includes(entry)) await (bean as ApplicationRunner).run(args);
      if (raw.includes(entry)) await (bean as CommandLineRunner).run(...args.getSourceArgs());
    };
    try {
      const running = host.recorder.phase('spring.boot.application.runner', run, { beanName: entry.name });
      await waits.watch('A runner', waits.track(`${entry.label}, in run()`, running), { reminds: false });
    } catch (cause) {
      if (cause instanceof VernalError) throw cause;
      throw new VernalError({
        code: 'RUNNER_FAILED',
        description: `${entry.label} failed in run(): ${messageOf(cause)}`,
        place: entry.place,
        cause,
      });
    }
  }
  return true;
}
