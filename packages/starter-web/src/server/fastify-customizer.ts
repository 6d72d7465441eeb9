import type { FastifyInstance, FastifyServerOptions } from 'fastify';

/** A bean that gets the Fastify instance, to register plugins, hooks and routes. Several run in `@Order`. */
export abstract class FastifyCustomizer {
  declare private readonly extendFastifyCustomizer: never;

  /** Changes the options before the instance is made. */
  customizeOptions?(options: FastifyServerOptions): void;
  /** Runs when every singleton is ready, and before the controllers' routes are added. A promise is awaited. */
  abstract customize(app: FastifyInstance): unknown;
}
