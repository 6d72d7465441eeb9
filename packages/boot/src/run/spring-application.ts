import type { AbstractClass, ApplicationContext, ApplicationListener } from '@vernal/context';
import { callersOf } from '@vernal/core/internal';
import { generateExitCode, type ExitCodeGenerator } from '../shutdown/exit-codes';
import type { WebApplicationType } from '../web/web-application-type';
import { objectWith } from './check-launch';
import { saveCompiledCode, useCompileCache } from './compile-cache';
import { holdBack, isImportedByTest } from './imported-entry';
import { keepTicksFast } from './keep-ticks-fast';
import { launcherOfTool, type Launch } from './launch';
import type { ApplicationContextInitializer, Banner, BannerMode, SpringApplicationOptions } from './options';
import { runApplication } from './run-application';

type Sources = AbstractClass | readonly AbstractClass[];

/** Command-line arguments, as one list or one by one. Without any, those of the process. */
type Args = [args: readonly string[]] | string[];

/** What an application would run from, for the test kit. */
export let launchOf: (application: SpringApplication, args: readonly string[], caller?: string) => Launch;

/** Starts an application: finds its starters, prepares its environment, refreshes its context and calls its runners. */
export class SpringApplication {
  static {
    launchOf = (application, args, caller) => ({
      application,
      args,
      caller,
      run: runApplication,
      sources: application.#sources,
      options: application.#options,
      listeners: application.#listeners,
      initializers: application.#initializers,
    });
  }

  readonly #sources: readonly AbstractClass[];
  readonly #options: { -readonly [Name in keyof SpringApplicationOptions]: SpringApplicationOptions[Name] };
  readonly #listeners: ApplicationListener[] = [];
  readonly #initializers: ApplicationContextInitializer[] = [];

  /** The first source is the main class, whose package is the application. */
  constructor(sources: Sources, options: SpringApplicationOptions = {}) {
    this.#sources = [...new Set([sources].flat())];
    this.#options = { ...options };
    this.addListeners(...[options.listeners ?? []].flat());
    this.addInitializers(...[options.initializers ?? []].flat());
  }

  /** Runs an application with the default options. */
  static run(this: void, sources: Sources, ...args: Args): Promise<ApplicationContext> {
    return new SpringApplication(sources).#run(args, SpringApplication.run);
  }

  /**
   * Closes the context, and resolves to the first exit code other than 0 that the generators or the beans give.
   * One that throws is logged, and gives 1.
   */
  static async exit(
    this: void,
    context: ApplicationContext,
    ...generators: (ExitCodeGenerator | (() => number | Promise<number>))[]
  ): Promise<number> {
    try {
      return await generateExitCode(context, generators);
    } finally {
      await context.close();
    }
  }

  /**
   * Resolves once the runners are done. A failure is reported, and then rejects; if nothing catches that, the process
   * ends with code 1 and prints nothing more.
   */
  run(...args: Args): Promise<ApplicationContext> {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it only marks a frame of the stack
    return this.#run(args, SpringApplication.prototype.run);
  }

  /** These also hear the events that come before there are beans. */
  addListeners(...listeners: NonNullable<SpringApplicationOptions['listeners']>): void {
    for (const given of listeners) this.#listeners.push(objectWith<ApplicationListener>('onApplicationEvent', given));
  }

  addInitializers(...initializers: NonNullable<SpringApplicationOptions['initializers']>): void {
    for (const given of initializers)
      this.#initializers.push(objectWith<ApplicationContextInitializer>('initialize', given));
  }

  // Spring's setters. Each sets the option of its name.

  setAdditionalProfiles(...additionalProfiles: string[]): void {
    this.#options.additionalProfiles = additionalProfiles;
  }

  setDefaultProperties(defaultProperties: object): void {
    this.#options.defaultProperties = defaultProperties;
  }

  setWebApplicationType(webApplicationType: WebApplicationType): void {
    this.#options.webApplicationType = webApplicationType;
  }

  setBanner(banner: Banner): void {
    this.#options.banner = banner;
  }

  setBannerMode(bannerMode: BannerMode): void {
    this.#options.bannerMode = bannerMode;
  }

  setLazyInitialization(lazyInitialization: boolean): void {
    this.#options.lazyInitialization = lazyInitialization;
  }

  setAllowBeanDefinitionOverriding(allowBeanDefinitionOverriding: boolean): void {
    this.#options.allowBeanDefinitionOverriding = allowBeanDefinitionOverriding;
  }

  setAllowCircularReferences(allowCircularReferences: boolean): void {
    this.#options.allowCircularReferences = allowCircularReferences;
  }

  setLogStartupInfo(logStartupInfo: boolean): void {
    this.#options.logStartupInfo = logStartupInfo;
  }

  setRegisterShutdownHook(registerShutdownHook: boolean): void {
    this.#options.registerShutdownHook = registerShutdownHook;
  }

  async #run(args: Args, callee: (...args: never[]) => unknown): Promise<ApplicationContext> {
    // The whole of `process.argv` begins with Node and the script, which are no arguments.
    const given = args[0] === undefined || args[0] === process.argv ? process.argv.slice(2) : args.flat();
    const callers = callersOf(callee, 10);
    const launch = launchOf(this, given, callers[0]?.place?.file);
    // The entry file finishes first, and so declares the classes that follow its call.
    await Promise.resolve();
    if (launcherOfTool) return launcherOfTool(launch);
    // Awaited, so that the stack shows who waits for this.
    if (isImportedByTest(launch, callers)) return await holdBack(launch);
    useCompileCache();
    keepTicksFast();
    const context = await runApplication(launch);
    saveCompiledCode();
    return context;
  }
}
