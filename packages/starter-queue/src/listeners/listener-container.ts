import { MultipleProblemsError, SmartLifecycle } from '@vernal/boot';
import type { ApplicationContext, Logger, Tracer } from '@vernal/boot';
import { detached, type Broker, type Subscription } from '../brokers/broker';
import type { QueueActivity } from '../jobs/queue-activity';
import { findListeners } from './find-listeners';
import { JobHandler } from './job-handler';
import type { ListenerDefaults } from './listener-settings';

/** Runs the `@QueueListener` methods of a context. It starts last and stops first. */
export class ListenerContainer extends SmartLifecycle {
  /** Missing while it is stopped. */
  #subscriptions: Subscription[] | undefined;
  #keepAlive: NodeJS.Timeout | undefined;

  constructor(
    private readonly context: ApplicationContext,
    private readonly defaults: ListenerDefaults & { readonly autoStartup: boolean },
    private readonly broker: Broker,
    private readonly tracer: Tracer,
    private readonly activity: QueueActivity,
    private readonly logger: Logger,
  ) {
    super();
  }

  override isAutoStartup(): boolean {
    return this.defaults.autoStartup;
  }

  isRunning(): boolean {
    return this.#subscriptions !== undefined;
  }

  async start(): Promise<void> {
    const { listeners, problems } = findListeners(this.context, this.defaults);
    if (problems.length > 1)
      throw new MultipleProblemsError('MULTIPLE_PROBLEMS', 'Several queue listeners are wrong.', problems);
    if (problems[0]) throw problems[0];
    const handlers: JobHandler[] = [];
    for (const listener of listeners) {
      const invoke = listener.bind(await this.context.getBeanAsync(listener.beanName));
      handlers.push(new JobHandler(listener.settings, invoke, this.tracer, this.activity, this.logger));
      this.activity.queues.add(listener.settings.queue);
    }

    const subscriptions: Subscription[] = (this.#subscriptions = []);
    try {
      for (const handler of handlers)
        subscriptions.push(await detached.runInAsyncScope(() => this.broker.subscribe(handler)));
    } catch (error) {
      await this.stop(AbortSignal.abort());
      throw error;
    }
    if (handlers.length === 0) return;
    // A process with nothing to do closes its context, and a worker is there to wait.
    this.#keepAlive = setInterval(() => {}, 2 ** 30);
    this.logger.info(`Listening to ${handlers.map(({ queue }) => `"${queue}"`).join(', ')}`);
  }

  async stop(deadline: AbortSignal): Promise<void> {
    const subscriptions = this.#subscriptions ?? [];
    const keepAlive = this.#keepAlive;
    this.#subscriptions = undefined;
    await Promise.all(subscriptions.map((subscription) => subscription.stop(deadline)));
    clearInterval(keepAlive);
  }
}
