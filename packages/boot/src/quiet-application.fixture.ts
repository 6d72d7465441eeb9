import { LoggingSystem, ResourceLoader, SpringApplication, type SpringApplicationOptions } from '@vernal/boot';
import { launchOf } from '@vernal/boot/internal';
import { scratchFolder } from '#testing/scratch';

export class RecordedLog extends LoggingSystem {
  readonly lines: string[] = [];

  protected write({ message }) {
    this.lines.push(message);
  }
}

interface StartOptions extends SpringApplicationOptions {
  args?: string[];
  files?: object;
  configure?: (application: SpringApplication) => void;
}

const open = [];
afterEach(() => Promise.all(open.splice(0).map((context) => context.close())));

/** Runs an application in this process, from a folder of its own, and closes it after the test. */
export async function start(sources, { args = [], files = {}, configure, ...options }: StartOptions = {}) {
  const resourceLoader = new ResourceLoader({ workingDirectory: scratchFolder({ ...files }) });
  const defaults = {
    resourceLoader,
    loggingSystem: new RecordedLog(),
    bannerMode: 'off' as const,
    registerShutdownHook: false,
  };
  const application = new SpringApplication(sources, { ...defaults, ...options });
  configure?.(application);
  const launch = launchOf(application, args);
  const context = await launch.run({ ...launch, variables: {}, failsQuietly: true });
  open.push(context);
  return context;
}
