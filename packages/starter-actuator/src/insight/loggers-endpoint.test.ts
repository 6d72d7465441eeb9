import { LoggerFactory } from '@vernal/boot';
import { call, EXPOSE_ALL, posting, SERVERS } from '../actuator.fixture';

describe.each(SERVERS)('on %s', (_name, server) => {
  const runner = server.withPropertyValues(EXPOSE_ALL, 'logging.level.shop=warn', 'logging.group.money=shop.till,bank');

  test('changes a level at once, and clears it again', () =>
    runner.run(async (context) => {
      const logger = context.getBean(LoggerFactory).getLogger('shop.orders');
      expect((await call(context, '/loggers/shop.orders', posting({ configuredLevel: 'debug' }))).status).toBe(204);
      expect(logger.isEnabled('debug')).toBe(true);
      await call(context, '/loggers/shop.orders', posting({ configuredLevel: null }));
      expect((await call(context, '/loggers/shop.orders')).body).toEqual({
        configuredLevel: null,
        effectiveLevel: 'WARN',
      });
    }));

  test('lists loggers and groups', () =>
    runner.run(async (context) => {
      await call(context, '/loggers/money', posting({ configuredLevel: 'TRACE' }));
      expect((await call(context, '/loggers')).body).toMatchObject({
        levels: ['OFF', 'ERROR', 'WARN', 'INFO', 'DEBUG', 'TRACE'],
        loggers: { ROOT: { configuredLevel: 'INFO', effectiveLevel: 'INFO' }, bank: { effectiveLevel: 'TRACE' } },
        groups: { money: { configuredLevel: 'TRACE', members: ['shop.till', 'bank'] } },
      });
    }));

  test('keeps the level when the request is wrong', () =>
    runner.run(async (context) => {
      for (const body of [{ configuredLevel: 'LOUD' }, { configuredLevel: 3 }, { level: 'DEBUG' }]) {
        expect((await call(context, '/loggers/shop', posting(body))).status).toBe(400);
      }
      expect((await call(context, '/loggers/shop')).body.configuredLevel).toBe('WARN');
    }));
});
