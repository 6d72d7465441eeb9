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
