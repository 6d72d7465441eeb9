import { ConfigurationProperties, Property } from '@vernal/boot';
import { scratchFolder } from '#testing/scratch';
import { call, EXPOSE_ALL, standalone } from '../actuator.fixture';
import { InfoContributor } from '../index';

const runner = standalone.withPropertyValues(EXPOSE_ALL, { info: { app: { name: 'Shop', 'api-key': 'k-123' } } });

test('shows the info.* properties without secrets, and what contributors add', () => {
  class Stock extends InfoContributor {
    async contribute(builder) {
      builder.withDetail('stock', await Promise.resolve(3));
    }
  }
  return runner.withBean(Stock).run(async (context) => {
    expect((await call(context, '/info')).body).toEqual({ app: { name: 'Shop', 'api-key': '******' }, stock: 3 });
  });
});

test('switches the built-in contributors', () =>
  runner
    .withPropertyValues({ 'management.info': { 'env.enabled': false, 'process.enabled': true, 'os.enabled': true } })
    .run(async (context) => {
      expect((await call(context, '/info')).body).toEqual({
        os: expect.objectContaining({ arch: process.arch }),
        process: expect.objectContaining({ pid: process.pid }),
      });
    }));

test('masks what the env endpoint masks, whatever the key is called', () => {
  @ConfigurationProperties('shop')
  class Shop {
    @Property({ secret: true }) door = '';
  }
  const tree = scratchFolder({ 'info.mounted': 'plum', 'db.login': 'plum', 'store.p12': Buffer.from([0, 1, 255]) });
  const info = {
    named: 'is ${db.password}',
    marked: '${shop.door}',
    behind: '${db.other}',
    items: ['a', '${db.login}'],
    open: '${db.user}',
  };
  const db = { password: '${db.other}', other: 'plum', user: 'ann' };
  return standalone
    .withPropertyValues(EXPOSE_ALL, { info, db, 'shop.door': 'plum', 'spring.config.import': `configtree:${tree}/` })
    .withBean(Shop)
    .run(async (context) => {
      const mask = '******';
      expect((await call(context, '/info')).body).toEqual({
        named: mask,
        marked: mask,
        behind: mask,
        mounted: mask,
        items: ['a', mask],
        open: 'ann',
      });
      expect((await call(context, '/env')).status).toBe(200);
    });
});
