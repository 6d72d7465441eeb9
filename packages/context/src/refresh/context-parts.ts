import {
  BeanFactory,
  originAt,
  type BeanFactorySettings,
  type Logger,
  type LoggerFactory,
  type Place,
} from '@vernal/core';
import { Container, type BeanEntry } from '@vernal/core/internal';
import { ConditionEvaluator } from '../conditions/condition-evaluator';
import { Components } from '../configuration/components';
import { ConfigurationClasses } from '../configuration/configuration-classes';
import { ConfigurationParser } from '../configuration/configuration-parser';
import { ConfigurationReader } from '../configuration/configuration-reader';
import { ImportHelpers } from '../configuration/import-helpers';
import { PropertyFiles, readPropertiesOnly, type PropertyFileReader } from '../configuration/property-source';
import { Environment } from '../environment/environment';
import { EventBus } from '../events/event-bus';
import { ListenerBeans } from '../events/listener-beans';
import { LifecycleProcessor } from '../lifecycle/lifecycle-processor';
import { ResourceBundleMessageSource } from '../messages/resource-bundle-message-source';
import { ResourceLoader } from '../resources/resource-loader';
import type { ScanRequest } from '../scanning/component-scan';
import { FileScanner, type ScanMonitor } from '../scanning/file-scanner';
import { StartupRecorder } from '../startup/startup-recorder';
import { Waits } from '../startup/waits';
import type { ApplicationContext } from './application-context';
import type { StartupCheck } from './extension-points';
import { FactoryPostProcessors } from './factory-post-processors';
import { inheritEnvironment } from './inherit-environment';
import { PostProcessorBeans } from './post-processor-beans';
import { ReplaceableServices } from './replaceable-services';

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

const SWITCHES = {
  allowBeanDefinitionOverriding: 'spring.main.allow-bean-definition-overriding',
  allowCircularReferences: 'spring.main.allow-circular-references',
  concurrentInitialization: 'spring.main.concurrent-initialization',
} satisfies { [Setting in keyof BeanFactorySettings]?: string };

/** What boot and the tools add to a plain context. */
export interface ContextHost {
  readonly recorder: StartupRecorder;
  readonly scanner: Pick<FileScanner, 'scan'>;
  readonly readPropertyFile: PropertyFileReader;
  readonly showPlace: (place: Place) => string;
  /** Where `refresh()` stops. */
  readonly lastStep: LastStep;
}

/** `check-wiring` makes no ordinary bean, and `singletons` starts none. */
export type LastStep = 'check-wiring' | 'singletons' | 'finish';

/** Puts the collaborators of one context together. None of them is given it. */
export class ContextParts {
  readonly host: ContextHost = {
    recorder: new StartupRecorder(),
    scanner: new FileScanner(),
    readPropertyFile: readPropertiesOnly,
    showPlace: (place) => originAt(place).description,
    lastStep: 'finish',
  };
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
  readonly services: ReplaceableServices;
  readonly processorBeans: PostProcessorBeans;
  readonly factoryPostProcessors: FactoryPostProcessors;
  readonly checks: StartupCheck[] = [];
  /** Awaited once the wiring is found sound, before the singletons are made. `make` makes some ahead of the rest. */
  readonly beforeSingletons: ((make: (beans: readonly BeanEntry[]) => Promise<void>) => unknown)[] = [];
  /** Awaited last of all in a close, also in the one after a failed refresh. */
  readonly afterClose: (() => unknown)[] = [];
  readonly scannedFolders: string[] = [];

  constructor(
    readonly context: ApplicationContext,
    options: ApplicationContextOptions,
  ) {
    const { parent, environment = new Environment(), resourceLoader, loggerFactory, id: _id, ...settings } = options;
    if (parent) inheritEnvironment(environment, parent.getEnvironment());
    this.parent = parent;
    this.environment = environment;
    this.resourceLoader = resourceLoader ?? parent?.getResourceLoader() ?? ResourceLoader.forApplication();
    const beanFactory = (this.beanFactory = new BeanFactory({ ...settings, parent: parent?.getBeanFactory() }));
    this.container = Container.of(beanFactory);
    this.loggers = loggerFactory ?? this.container.defaultLoggers;
    this.logger = this.loggers.getLogger('vernal.context');
    this.container.beHosted({ conversionService: environment.conversionService });
    const { registry, singletons, lookups, graph, processors, scheduler, aware } = this.container;
    const beans = { registry, singletons, lookups };
    const waits = (this.waits = new Waits(scheduler, this.logger));
    this.events = new EventBus(parent);
    this.listenerBeans = new ListenerBeans(beans, this.events, waits);
    this.lifecycle = new LifecycleProcessor({ ...beans, graph }, waits, this.logger);
    const messages = { environment, resourceLoader: this.resourceLoader, parent: parent?.getMessageSource() };
    this.services = new ReplaceableServices(beanFactory, registry, new ResourceBundleMessageSource(messages));

    this.conditions = new ConditionEvaluator({
      environment,
      beanFactory,
      resourceLoader: this.resourceLoader,
      getEnvironment: () => environment,
      getBeanFactory: () => beanFactory,
      getResourceLoader: () => this.resourceLoader,
    });
    const warn = this.warn.bind(this);
    const components = new Components(registry, this.conditions);
    const propertyFiles = new PropertyFiles(this.conditions.context, (file) => this.host.readPropertyFile(file));
    const importHelpers = new ImportHelpers(context, aware, waits);
    const parser = new ConfigurationParser(components, propertyFiles, importHelpers, this.#scan.bind(this), warn);
    const reader = new ConfigurationReader(context, components, this.conditions, warn);
    const classes = (this.configuration = new ConfigurationClasses(components, parser, reader));
    this.processorBeans = new PostProcessorBeans({ ...beans, processors });
    this.factoryPostProcessors = new FactoryPostProcessors(this.processorBeans, classes, context, beanFactory, waits);
  }

  /** The one way in which the host changes. It reads the `spring.main.*` switches too, which initializers then see. */
  beHosted(host: ContextHost): void {
    Object.assign(this.host, host);
    this.applySwitches();
  }

  applySwitches(): void {
    const { settings } = this.container;
    for (const setting of Object.keys(SWITCHES) as (keyof typeof SWITCHES)[])
      settings[setting] = this.environment.getProperty(SWITCHES[setting], Boolean, settings[setting]);
  }

  /** For something that starts, and will not do what its author meant. */
  warn(message: string, place?: Place): void {
    this.logger.warn(place ? `${message} (${this.host.showPlace(place)})` : message);
  }

  #scan(request: ScanRequest): ReturnType<FileScanner['scan']> {
    const { recorder, scanner } = this.host;
    this.scannedFolders.push(request.folder);
    const monitor: ScanMonitor = {
      loading: (file, load) =>
        this.waits.track(`the loading of ${file}`, recorder.phase('spring.context.scan.file', load, { file })),
      warn: (message) => this.warn(message),
    };
    return recorder.phase('spring.context.scan', () => scanner.scan(request, monitor), { folder: request.folder });
  }
}
