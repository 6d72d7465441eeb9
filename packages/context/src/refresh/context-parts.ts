import { BeanFactory, type BeanFactorySettings, type Logger, type LoggerFactory, type Place } from '@vernal/core';
import { consoleLoggers, containerOf, describePlace, type BeanEntry, type Container } from '@vernal/core/internal';
import type { ApplicationContext } from './application-context';
import { conditionContext } from '../conditions/condition';
import { ConditionEvaluator } from '../conditions/condition-evaluator';
import { Components } from '../configuration/components';
import { ConfigurationClasses } from '../configuration/configuration-classes';
import { ImportHelpers } from '../configuration/import-helpers';
import { PropertyFiles, readPropertiesOnly, type PropertyFileReader } from '../configuration/property-source';
import { Environment } from '../environment/environment';
import { EventBus } from '../events/event-bus';
import { ListenerBeans } from '../events/listener-beans';
import { LifecycleProcessor } from '../lifecycle/lifecycle-processor';
import type { MessageSource } from '../messages/message-source';
import { ResourceBundleMessageSource } from '../messages/resource-bundle-message-source';
import { ResourceLoader } from '../resources/resource-loader';
import type { ClassScanner, ScanMonitor, ScanRequest } from '../scanning/component-scan';
import { FileScanner } from '../scanning/file-scanner';
import { StartupRecorder } from '../startup/startup-recorder';
import { Waits } from '../startup/waits';
import type { BeanDefinitionRegistryPostProcessor, BeanFactoryPostProcessor, StartupCheck } from './extension-points';
import { inheritEnvironment } from './inherit-environment';

/** Options of an `ApplicationContext`. A `spring.main.*` property outranks the switch of the same name. */
export interface ApplicationContextOptions extends Partial<BeanFactorySettings> {
  /** Its beans, properties and messages are visible here, and it hears this context's events. */
  readonly parent?: ApplicationContext;
  readonly environment?: Environment;
  readonly resourceLoader?: ResourceLoader;
  /** By default, messages from `info` up go to the console. */
  readonly loggerFactory?: LoggerFactory;
  readonly id?: string;
}

/** The collaborators of one context. The writable ones are for boot and the tools to replace before the refresh. */
export class ContextParts {
  readonly parent: ApplicationContext | undefined;
  readonly environment: Environment;
  readonly resourceLoader: ResourceLoader;
  readonly loggers: LoggerFactory;
  readonly logger: Logger;
  readonly beanFactory: BeanFactory;
  readonly container: Container;
  readonly conditions: ConditionEvaluator;
  readonly configuration: ConfigurationClasses;
  readonly waits: Waits;
  readonly events: EventBus;
  readonly listenerBeans: ListenerBeans;
  readonly lifecycle: LifecycleProcessor;
  readonly factoryPostProcessors: (BeanFactoryPostProcessor | BeanDefinitionRegistryPostProcessor)[] = [];
  /** The beans that have been taken for post-processors of any kind. */
  readonly processorBeans = new Set<BeanEntry>();
  readonly checks: StartupCheck[] = [];
  /** Awaited once the wiring is found sound, before the singletons are made. `make` makes some ahead of the rest. */
  readonly beforeSingletons: ((make: (beans: readonly BeanEntry[]) => Promise<void>) => unknown)[] = [];
  /** Awaited last of all in a close, also in the one after a failed refresh. */
  readonly afterClose: (() => unknown)[] = [];
  readonly scannedFolders: string[] = [];

  /** The refresh makes the singletons, and then neither starts any nor announces itself. */
  startsNothing = false;
  messageSource: MessageSource;
  recorder = new StartupRecorder();
  scanner: ClassScanner = new FileScanner();
  readPropertyFile: PropertyFileReader = readPropertiesOnly;
  showPlace: (place: Place) => string = describePlace;

  constructor(
    readonly context: ApplicationContext,
    options: ApplicationContextOptions,
  ) {
    const {
      parent,
      environment = new Environment(),
      resourceLoader,
      loggerFactory = consoleLoggers,
      id: _id,
      ...settings
    } = options;
    if (parent) inheritEnvironment(environment, parent.getEnvironment());
    this.parent = parent;
    this.environment = environment;
    this.resourceLoader = resourceLoader ?? parent?.getResourceLoader() ?? ResourceLoader.forApplication();
    this.loggers = loggerFactory;
    this.logger = loggerFactory.getLogger('vernal.context');
    this.beanFactory = new BeanFactory({ ...settings, parent: parent?.getBeanFactory() });
    this.container = containerOf(this.beanFactory);
    this.container.conversionService = environment.conversionService;
    this.waits = new Waits(this.container, this.logger);
    this.events = new EventBus(parent);
    this.listenerBeans = new ListenerBeans(this.container, this.events, this.waits);
    this.lifecycle = new LifecycleProcessor(this.container, this.waits, this.logger);
    this.messageSource = new ResourceBundleMessageSource({
      environment,
      resourceLoader: this.resourceLoader,
      parent: parent?.getMessageSource(),
    });

    const surroundings = conditionContext(environment, this.beanFactory, this.resourceLoader);
    this.conditions = new ConditionEvaluator(surroundings);
    this.configuration = new ConfigurationClasses(context, this.conditions, {
      components: new Components(this.container, this.conditions),
      propertyFiles: new PropertyFiles(surroundings, (file) => this.readPropertyFile(file)),
      scan: (request) => this.#scan(request),
      warn: (message, place) => this.warn(message, place),
      importHelpers: new ImportHelpers(this.container, this.waits),
    });
  }

  /** For something that starts, and will not do what its author meant. */
  warn(message: string, place?: Place): void {
    this.logger.warn(place ? `${message} (${this.showPlace(place)})` : message);
  }

  #scan(request: ScanRequest): ReturnType<ClassScanner['scan']> {
    const { recorder, scanner, waits } = this;
    this.scannedFolders.push(request.folder);
    const monitor: ScanMonitor = {
      loading: (file, load) =>
        waits.track(`the loading of ${file}`, recorder.phase('spring.context.scan.file', load, { file })),
      warn: (message) => this.warn(message),
    };
    return recorder.phase('spring.context.scan', () => scanner.scan(request, monitor), { folder: request.folder });
  }
}
