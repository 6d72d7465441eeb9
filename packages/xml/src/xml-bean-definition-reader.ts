import path from 'node:path';
import { ApplicationContext, Environment, ResourceLoader } from '@vernal/context';
import type { BeanDefinitionRegistry, Place } from '@vernal/core';
import { ClassFinder } from './classes/class-finder';
import { Inheritance } from './definitions/inheritance';
import type { NamespaceHandler } from './definitions/namespace-handler';
import { SPRING_SCHEMA } from './document/xml-element';
import { contextNamespace } from './namespaces/context-namespace';
import { utilNamespace } from './namespaces/util-namespace';
import { filesAt } from './xml-files';
import { XmlLoading, type ReaderEventListener } from './xml-loading';

/** Options of `@ImportResource`. */
export interface XmlOptions {
  /** What `class="Mailer"` stands for. It needs no module to be found, and so also works in a bundle. */
  readonly classes?: Readonly<Record<string, unknown>>;
  /** By the namespace's URI. */
  readonly namespaceHandlers?: Readonly<Record<string, NamespaceHandler>>;
  readonly listener?: ReaderEventListener;
}

/** Options of an {@link XmlBeanDefinitionReader}. A context supplies its own environment and resource loader. */
export interface XmlReaderOptions extends XmlOptions {
  readonly environment?: Environment;
  readonly resourceLoader?: ResourceLoader;
  /** The code that asks for the files. Errors point to it, and modules are also looked for in its folder. */
  readonly importedAt?: Place;
}

// Weakly held and apart for each registry, so that no context affects another.
const filesRead = new WeakMap<BeanDefinitionRegistry, Set<string>>();

/** Registers the beans of XML files with a context or a factory. */
export class XmlBeanDefinitionReader {
  readonly #registry: BeanDefinitionRegistry;
  readonly #options: XmlReaderOptions;
  readonly #environment: Environment;
  readonly #resourceLoader: ResourceLoader;

  constructor(registry: BeanDefinitionRegistry, options: XmlReaderOptions = {}) {
    const context = registry instanceof ApplicationContext ? registry : undefined;
    this.#registry = context?.getBeanFactory() ?? registry;
    this.#options = options;
    this.#environment = options.environment ?? context?.getEnvironment() ?? new Environment();
    this.#resourceLoader = options.resourceLoader ?? context?.getResourceLoader() ?? new ResourceLoader();
  }

  /** Resolves to the number of beans declared. A file that the registry has been given before is skipped. */
  async loadBeanDefinitions(...locations: string[]): Promise<number> {
    const [registry, environment, resourceLoader] = [this.#registry, this.#environment, this.#resourceLoader];
    const { importedAt, listener = {} } = this.#options;
    const inheritance = new Inheritance(registry);
    const tools = {
      registry,
      environment,
      resourceLoader,
      inheritance,
      handlers: this.#handlers(),
      classes: this.#classes(),
    };
    const read = filesRead.get(registry) ?? new Set();
    filesRead.set(registry, read);

    const loading = new XmlLoading(tools, listener, read);
    for (const location of locations) {
      for (const file of filesAt(environment.resolveRequiredPlaceholders(location), resourceLoader, importedAt)) {
        for (const module of loading.file(file)) await module;
      }
    }
    inheritance.finish();
    // Fetching a definition tells the registry that it may have been edited.
    for (const name of loading.names) if (registry.containsBeanDefinition(name)) registry.getBeanDefinition(name);
    return loading.names.length;
  }

  #handlers(): Map<string, NamespaceHandler> {
    const builtIn = { [`${SPRING_SCHEMA}util`]: utilNamespace, [`${SPRING_SCHEMA}context`]: contextNamespace };
    return new Map(Object.entries({ ...builtIn, ...this.#options.namespaceHandlers }));
  }

  #classes(): ClassFinder {
    const { classes = {}, importedAt } = this.#options;
    const importer = importedAt && path.isAbsolute(importedAt.file) ? importedAt.file : undefined;
    const folders = [...(importer ? [path.dirname(importer)] : []), this.#resourceLoader.applicationRoot];
    return new ClassFinder({ classes, folders, importer });
  }
}
