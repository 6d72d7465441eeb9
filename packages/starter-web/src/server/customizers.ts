import { VernalError } from '@vernal/boot';
import type { FastifyInstance } from 'fastify';
import type { FastifyCustomizer } from './fastify-customizer';

/** Runs the customizers, and tells whether one has set a reply serializer, which Fastify has no way to ask. */
export async function runCustomizers(
  app: FastifyInstance,
  customizers: readonly FastifyCustomizer[],
): Promise<{ hasSerializer: boolean }> {
  let hasSerializer = false;
  const set = Reflect.get(app, 'setReplySerializer');
  app.setReplySerializer = function (serializer) {
    hasSerializer ||= this === app;
    return set.call(this, serializer);
  };
  for (const customizer of customizers) await customize(app, customizer);
  return { hasSerializer };
}

async function customize(app: FastifyInstance, customizer: FastifyCustomizer): Promise<void> {
  try {
    await customizer.customize(app);
    // A plugin only sees the routes that are added after it has loaded.
    await app.after();
  } catch (cause) {
    if (cause instanceof VernalError) throw cause;
    throw new VernalError({
      code: 'FASTIFY_CUSTOMIZER_FAILED',
      description: `${customizer.constructor.name} failed to customize Fastify: ${String((cause as Error | null)?.message ?? cause)}`,
      action: 'Correct the customizer, or the options that it gives to its plugin.',
      cause,
    });
  }
}

/** Fastify runs these from its own `listen()`, and the port is Vernal's to open. */
export function runOnListenHooks(app: FastifyInstance): void {
  const { onListenHookRunner } = require('fastify/lib/hooks') as { onListenHookRunner: (app: FastifyInstance) => void };
  app.server.on('listening', () => onListenHookRunner(app));
}
