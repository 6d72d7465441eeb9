import type { AsyncLocalStorage } from 'node:async_hooks';
import { createDecorator, Scope, VernalError, type BeanFactory, type BeanScope } from '@vernal/boot';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Exchange } from './exchange';
import { PendingWork } from './pending-work';

/** Gives a bean one instance for each request. A singleton that injects it holds a stand-in for the current one. */
export const RequestScope = createDecorator({
  name: 'RequestScope',
  on: ['class', 'method'],
  composes: () => [Scope('request', { proxy: true })],
});

/** The request that is being handled, for a request-scoped bean to inject. */
export abstract class CurrentRequest {
  abstract readonly request: FastifyRequest;
  abstract readonly reply: FastifyReply;
}

/** The scope `request`. Until it is installed it costs nothing, and neither does `AsyncLocalStorage`. */
export class RequestBeanScope implements BeanScope, CurrentRequest {
  readonly pending = new PendingWork();
  #storage: AsyncLocalStorage<Exchange> | undefined;

  postProcessBeanFactory(factory: BeanFactory): void {
    factory.registerScope('request', this);
    factory.registerResolvableDependency(CurrentRequest, this);
  }

  /** Adds the hook, if any bean has the scope. */
  install(app: FastifyInstance, factory: BeanFactory): void {
    const names = factory.getBeanDefinitionNames();
    if (!names.some((name) => factory.getBeanDefinition(name).scope === 'request')) return;
    const { AsyncLocalStorage } = require('node:async_hooks') as typeof import('node:async_hooks');
    const storage = (this.#storage = new AsyncLocalStorage());
    app.addHook('onRequest', (_request, reply, done) => storage.run(Exchange.of(reply), done));
    app.addHook('onClose', (_app, done) => done(void storage.disable()));
  }

  /** For work that an event of the socket starts, and which so has lost the request. */
  within<T>(exchange: Exchange, work: () => T): T {
    return this.#storage ? this.#storage.run(exchange, work) : work();
  }

  get request(): FastifyRequest {
    return this.reply.request;
  }

  get reply(): FastifyReply {
    return this.#current().reply;
  }

  get(name: string, create: () => unknown): unknown {
    const beans = (this.#current().beans ??= new Map<string, unknown>());
    let bean = beans.get(name);
    if (bean === undefined) beans.set(name, (bean = create()));
    return bean;
  }

  remove(name: string): unknown {
    const { beans } = this.#current();
    const bean = beans?.get(name);
    beans?.delete(name);
    return bean;
  }

  registerDestructionCallback(_name: string, callback: () => void | Promise<void>): void {
    // A bean whose set-up has waited may find its request over, and is then destroyed at once.
    const exchange = this.#storage?.getStore() ?? this.#current();
    exchange.onEnd('beans', () => this.within(exchange, callback), this.pending);
  }

  #current(): Exchange {
    const exchange = this.#storage?.getStore();
    if (exchange && !exchange.isOver) return exchange;
    throw new VernalError({
      code: 'REQUEST_NOT_ACTIVE',
      description: exchange ? 'The request has ended.' : 'No request is being followed here.',
      action: exchange
        ? 'Copy what later work needs before the response is sent.'
        : 'Use it only while a request is handled, in an application with at least one @RequestScope() bean.',
    });
  }
}
