import { Duration, VernalError, type Logger } from '@vernal/core';
import {
  dependenciesFirst,
  dependentsFirst,
  hasMethod,
  isInstanceOf,
  isStandIn,
  messageOf,
} from '@vernal/core/internal';
import type { BeanEntry, Container } from '@vernal/core/internal';
import { settlesWithin } from '../startup/deadline';
import type { Waits } from '../startup/waits';
import { Lifecycle, SmartLifecycle } from './lifecycle';

interface Member {
  readonly entry: BeanEntry;
  readonly bean: Lifecycle;
  readonly phase: number;
  readonly startsByItself: boolean;
}

/** What a bean gets, after its deadline has aborted, to cut its work short. */
const GRACE_MS = 250;

/** Starts `Lifecycle` beans by phase, dependencies first, and stops them in reverse. */
export class LifecycleProcessor {
  timeoutPerPhase = Duration.ofSeconds(30);
  isRunning = false;
  /** Set when the context closes, which ends a start that is under way. */
  isCancelled = false;

  constructor(
    private readonly container: Container,
    private readonly waits: Waits,
    private readonly logger: Logger,
  ) {}

  async start(which: 'all' | 'automatic'): Promise<void> {
    const { registry, lookups } = this.container;
    // A lazy bean that should start by itself has to exist for that.
    for (const { isSingleton, isReady, name } of registry.catalog.ofType(SmartLifecycle)) {
      if (isSingleton && !isReady) await lookups.getAsync(name, []);
    }
    const members = this.#members();
    const byPhase = [...members.values()].sort((a, b) => a.phase - b.phase).map(({ entry }) => entry);
    for (const entry of dependenciesFirst(byPhase)) {
      const member = members.get(entry);
      if (this.isCancelled) return;
      if (member && (which === 'all' || member.startsByItself)) await this.#start(member);
    }
    this.isRunning = true;
  }

  /** Never rejects: a failure or a missed deadline is logged, and the rest go on. */
  async stop(): Promise<void> {
    this.isRunning = false;
    const members = this.#members();
    const phases = [...new Set([...members.values()].map(({ phase }) => phase))].sort((a, b) => b - a);
    for (const phase of phases) {
      const own = [...members.values()].filter((member) => member.phase === phase).reverse();
      const due = dependentsFirst(own.map(({ entry }) => entry)).flatMap((entry) => members.get(entry) ?? []);
      for (const { entry } of due) members.delete(entry);
      await this.#stopPhase(due);
    }
  }

  async #start({ entry, bean }: Member): Promise<void> {
    try {
      if (!bean.isRunning()) await this.waits.track(`${entry.label}, in start()`, bean.start());
    } catch (cause) {
      if (cause instanceof VernalError) throw cause;
      throw new VernalError({
        code: 'LIFECYCLE_START_FAILED',
        description: `${entry.label} failed in start(): ${messageOf(cause)}`,
        place: entry.place,
        cause,
      });
    }
    // The context gave up waiting for it, and has already stopped the others.
    if (!entry.isReady) await this.#stop({ entry, bean }, AbortSignal.abort());
  }

  async #stopPhase(members: readonly Member[]): Promise<void> {
    const deadline = new AbortController();
    const end = Date.now() + this.timeoutPerPhase.toMillis();
    for (const member of members) {
      const stopping = this.#stop(member, deadline.signal);
      if (await settlesWithin(deadline.signal.aborted ? GRACE_MS : Math.max(0, end - Date.now()), stopping)) continue;
      this.logger.warn(
        `${member.entry.label} did not stop within ${String(this.timeoutPerPhase)} (spring.lifecycle.timeout-per-shutdown-phase)`,
      );
      deadline.abort();
      await settlesWithin(GRACE_MS, stopping);
    }
  }

  async #stop({ entry, bean }: Pick<Member, 'entry' | 'bean'>, deadline: AbortSignal): Promise<void> {
    try {
      if (bean.isRunning()) await this.waits.track(`${entry.label}, in stop()`, bean.stop(deadline));
    } catch (error) {
      this.logger.error(`${entry.label} failed in stop()`, error);
    }
  }

  /** In registration order. */
  #members(): Map<BeanEntry, Member> {
    const members = new Map<BeanEntry, Member>();
    for (const entry of this.container.registry.entries()) {
      const { instance, tokens } = entry;
      if (!entry.isReady || isStandIn(instance)) continue;
      const isDeclared = !entry.isFactoryBean && tokens.includes(Lifecycle);
      if (!isDeclared && !(hasMethod(instance, 'isRunning') && isInstanceOf(instance, Lifecycle))) continue;
      // A bean that only names the class in @Implements does not inherit its defaults.
      const bean = instance as Lifecycle & Partial<Pick<SmartLifecycle, 'getPhase' | 'isAutoStartup'>>;
      const isSmart = tokens.includes(SmartLifecycle) || isInstanceOf(instance, SmartLifecycle);
      const phase = bean.getPhase?.() ?? (isSmart ? SmartLifecycle.DEFAULT_PHASE : 0);
      members.set(entry, { entry, bean, phase, startsByItself: isSmart && bean.isAutoStartup?.() !== false });
    }
    return members;
  }
}
