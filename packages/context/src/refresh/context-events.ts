import { ApplicationEvent } from '../events/application-events';
import type { ApplicationContext } from './application-context';

/** A change in the life of a context. A parent context hears its children's too. */
export abstract class ApplicationContextEvent extends ApplicationEvent<ApplicationContext> {
  getApplicationContext(): ApplicationContext {
    return this.source;
  }
}

/** Every eager singleton is ready, and the `SmartLifecycle` beans have started. */
export class ContextRefreshedEvent extends ApplicationContextEvent {}

/** `context.start()` has started the `Lifecycle` beans. */
export class ContextStartedEvent extends ApplicationContextEvent {}

/** `context.stop()` has stopped them. */
export class ContextStoppedEvent extends ApplicationContextEvent {}

/** The context is about to close. Nothing has been stopped or destroyed yet. */
export class ContextClosedEvent extends ApplicationContextEvent {}
