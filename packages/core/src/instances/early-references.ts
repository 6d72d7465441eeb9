import type { BeanFactorySettings } from '../definitions/settings';
import { rawInjectionError } from '../errors/cycle-errors';
import type { Creation } from './creation';
import type { DependencyGraph } from './dependency-graph';
import type { ProcessorChain } from './processor-chain';

/** Lets a cycle have a singleton that is half built. */
export class EarlyReferences {
  constructor(
    private readonly processors: ProcessorChain,
    private readonly graph: DependencyGraph,
    private readonly settings: Readonly<BeanFactorySettings>,
  ) {}

  offer(creation: Creation, raw: unknown): void {
    const { entry } = creation;
    if (entry.isSingleton && this.settings.allowCircularReferences)
      creation.makeEarlyReference = () => this.processors.earlyReference(entry, raw);
  }

  /** What a cycle has been given must be the bean that everyone else gets. */
  reconcile(creation: Creation, raw: unknown, initialized: unknown): unknown {
    const { entry, earlyReference: early } = creation;
    if (!early || initialized === early.value) return initialized;
    if (initialized === raw) return early.value;
    if (this.settings.allowRawInjectionDespiteWrapping) return initialized;
    throw rawInjectionError(creation.chain(), [...this.graph.dependentsOf(entry)]);
  }
}
