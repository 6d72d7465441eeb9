import { VernalError, type ApplicationContext, type Token } from '@vernal/context';

/** Prepares the {@link BootstrapRegistry}. A starter lists one under `BootstrapRegistryInitializer` in its manifest. */
export interface BootstrapRegistryInitializer {
  initialize(registry: BootstrapRegistry): unknown;
}

type Supplier<T> = (registry: BootstrapRegistry) => T;

/** Runs the close listeners, once the context exists. */
export let closeBootstrap: (registry: BootstrapRegistry, context: ApplicationContext) => Promise<void>;

/** Shares objects that are needed before there are beans, such as the client of a secret store. Each is made on first use. */
export class BootstrapRegistry {
  static {
    closeBootstrap = async (registry, context) => {
      for (const listener of registry.#closeListeners.splice(0)) await listener(context, registry);
    };
  }

  readonly #suppliers = new Map<Token, Supplier<unknown>>();
  readonly #instances = new Map<Token, unknown>();
  readonly #closeListeners: ((context: ApplicationContext, registry: BootstrapRegistry) => unknown)[] = [];

  /** Replaces an earlier registration, unless that has been used. */
  register<T>(type: Token<T>, supplier: Supplier<T>): void {
    if (this.#instances.has(type))
      throw invalid(`${type.name} has been used, and cannot be replaced.`, 'Register it earlier.');
    this.#suppliers.set(type, supplier);
  }

  registerIfAbsent<T>(type: Token<T>, supplier: Supplier<T>): void {
    if (!this.isRegistered(type)) this.register(type, supplier);
  }

  isRegistered(type: Token): boolean {
    return this.#suppliers.has(type);
  }

  get<T>(type: Token<T>): T {
    const supplier = this.#suppliers.get(type);
    if (!supplier)
      throw invalid(`${type.name} is not in the bootstrap registry.`, 'Register it in a BootstrapRegistryInitializer.');
    if (!this.#instances.has(type)) this.#instances.set(type, supplier(this));
    return this.#instances.get(type) as T;
  }

  /** Called once the context is prepared: the moment to release an object, or to register it as a bean. */
  addCloseListener(listener: (context: ApplicationContext, registry: BootstrapRegistry) => unknown): void {
    this.#closeListeners.push(listener);
  }
}

function invalid(description: string, action: string): VernalError {
  return new VernalError({ code: 'BOOTSTRAP_INVALID', description, action });
}
