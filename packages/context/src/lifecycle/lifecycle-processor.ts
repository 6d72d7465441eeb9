import { Duration, messageOf, VernalError, type Logger } from '@vernal/core';
import { hasMethod, isInstanceOf, isStandIn, type BeanEntry, type Container } from '@vernal/core/internal';
import { settlesWithin } from '../startup/deadline';
import type { Waits } from '../startup/waits';
import { Lifecycle, SmartLifecycle } from './lifecycle';

interface Member {
  readonly entry: BeanEntry;
  readonly bean: Lifecycle;
  phase: number;
  /** What a refresh does with it. A plain `Lifecycle` starts only for an automatic bean that depends on it. */
  startup: 'automatic' | 'when-needed' | 'manual';
}

/** What a bean gets, after its deadline has aborted, to cut its work short. */
const GRACE_MS = 250;

/** Starts `Lifecycle` beans by phase, dependencies first, and stops them in reverse. */
export class LifecycleProcessor {
  timeoutPerPhase = Duration.ofSeconds(30);
  isRunning = false;
  /** Set when the context closes, which ends a start that is under way. */
  isCancelled = false;
  #hasStoppedForGood = false;
  readonly #underway = { start: new Map<BeanEntry, Promise<unknown>>(), stop: new Map<BeanEntry, Promise<unknown>>() };

  constructor(
    private readonly beans: Pick<Container, 'registry' | 'singletons' | 'lookups' | 'graph'>,
    private readonly waits: Waits,
    private readonly logger: Logger,
  ) {}

  async start(which: 'all' | 'automatic'): Promise<void> {
    const { registry, singletons, lookups } = this.beans;
    // A lazy bean that should start by itself has to exist for that.
    for (const entry of registry.catalog.ofType(SmartLifecycle))
      if (entry.isSingleton && !singletons.has(entry)) await lookups.getAsync(entry.name, []);
    const members = this.#members((entry, cause) => {
      throw startFailure(entry, 'getPhase() or isAutoStartup()', cause);
    });
    const wanted = [...members.values()].filter((member) => which === 'all' || member.startup === 'automatic');
    for (const member of this.#inStartOrder(wanted, members)) {
      if (this.isCancelled) return;
      if (which === 'all' || member.startup !== 'manual') await this.#start(member);
    }
    this.isRunning = !this.#hasStoppedForGood;
  }

  /** Never rejects: a failure or a missed deadline is logged, and the rest go on. */
  async stop(): Promise<void> {
    this.isRunning = false;
    this.#hasStoppedForGood = this.isCancelled;
    const members = this.#members((entry, error) =>
      this.logger.error(`${entry.label} failed to give its phase`, error),
    );
    const reversed = this.#inStartOrder([...members.values()], members).reverse();
    for (const phase of [...new Set(reversed.map((member) => member.phase))].sort((a, b) => b - a)) {
      const own = reversed.filter((member) => member.phase === phase);
      const due = this.beans.graph
        .dependentsFirst(own.map(({ entry }) => entry))
        .flatMap((entry) => members.get(entry) ?? []);
      for (const { entry } of due) members.delete(entry);
      await this.#stopPhase(due);
    }
  }

  async #start({ entry, bean }: Member): Promise<void> {
    try {
      await this.#once('start', entry, () => bean.isRunning() || bean.start());
    } catch (cause) {
      throw startFailure(entry, 'start()', cause);
    }
    // The context gave up waiting for it, and has already stopped the others.
    if (this.#hasStoppedForGood) await this.#stop({ entry, bean }, AbortSignal.abort());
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
      await this.#once('stop', entry, () => bean.isRunning() && bean.stop(deadline));
    } catch (error) {
      this.logger.error(`${entry.label} failed in stop()`, error);
    }
  }

  /** A close may overlap a `stop()`, and one `start()` another. The later one then joins the call that is under way. */
  #once(method: 'start' | 'stop', entry: BeanEntry, call: () => unknown): Promise<unknown> {
    const calls = this.#underway[method];
    let result = calls.get(entry);
    if (!result) calls.set(entry, (result = Promise.resolve(call()).finally(() => calls.delete(entry))));
    return this.waits.track(`${entry.label}, in ${method}()`, result);
  }

  /** In registration order. */
  #members(onFailure: (entry: BeanEntry, error: unknown) => void): Map<BeanEntry, Member> {
    const members = new Map<BeanEntry, Member>();
    for (const entry of this.beans.registry.entries()) {
      const { tokens } = entry;
      const instance = this.beans.singletons.instanceOf(entry);
      if (instance === undefined || isStandIn(instance)) continue;
      const isDeclared = !entry.isFactoryBean && tokens.includes(Lifecycle);
      if (!isDeclared && !(hasMethod(instance, 'isRunning') && isInstanceOf(instance, Lifecycle))) continue;
      // A bean that only names the class in @Implements does not inherit its defaults.
      const bean = instance as Lifecycle & Partial<Pick<SmartLifecycle, 'getPhase' | 'isAutoStartup'>>;
      const isSmart = tokens.includes(SmartLifecycle) || isInstanceOf(instance, SmartLifecycle);
      const member: Member = { entry, bean, phase: isSmart ? SmartLifecycle.DEFAULT_PHASE : 0, startup: 'when-needed' };
      members.set(entry, member);
      try {
        member.phase = bean.getPhase?.() ?? member.phase;
        if (isSmart) member.startup = bean.isAutoStartup?.() === false ? 'manual' : 'automatic';
      } catch (error) {
        onFailure(entry, error);
      }
    }
    return members;
  }

  /** By phase, each preceded by the members that it depends on. */
  #inStartOrder(wanted: readonly Member[], all: ReadonlyMap<BeanEntry, Member>): Member[] {
    const byPhase = wanted.toSorted((a, b) => a.phase - b.phase).map(({ entry }) => entry);
    return this.beans.graph.dependenciesFirst(byPhase).flatMap((entry) => all.get(entry) ?? []);
  }
}

function startFailure({ label, place }: BeanEntry, method: string, cause: unknown): VernalError {
  if (cause instanceof VernalError) return cause;
  return new VernalError({
    code: 'LIFECYCLE_START_FAILED',
    description: `${label} failed in ${method}: ${messageOf(cause)}`,
    place,
    cause,
  });
}
