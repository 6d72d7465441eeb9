import { scratchFolder } from '#testing/scratch';
import { ConfigurationProperties, Duration, Property } from '@vernal/boot';
import { call, EXPOSE_ALL, SERVERS, standalone } from '../actuator.fixture';

class Branch {
  city = '';
}

@ConfigurationProperties('shop')
class ShopProperties {
  name = '';
  maxItems = 10;
  timeout = Duration.ofSeconds(5);
  banner = '';
  @Property({ type: String, secret: true }) doorCode?: string;
  @Property({ listOf: Branch }) branches: Branch[] = [];
  @Property({ mapOf: String }) notes = new Map();
}

const classpath = scratchFolder({
  'application.yml': `
shop:
  name: From the file
  max-items: \${LIMIT:3}
  door-code: hidden-1
  banner: Ring \${shop.door-code}
  branches: [{ city: Leeds }]
  notes: { '[__proto__]': kept }
db:
  password: \${DB_LOGIN}
  url: postgres://me:hidden-2@db/shop
  loop: \${db.loop}
  copy: \${shop.banner}`,
});

const configured = (runner) =>
  runner
    .withClasspath(classpath)
    .withUserConfiguration(ShopProperties)
    .withEnvironmentVariables({ SHOP_NAME: 'From a variable', DB_LOGIN: 'hidden-3', DB_URL: 'postgres://db/shop' })
    .withPropertyValues(EXPOSE_ALL);
const showing = configured(standalone).withPropertyValues({
  'management.endpoint': { 'env.show-values': 'always', 'configprops.show-values': 'always' },
});

test.each(SERVERS)('masks every value by default on %s', (_name, runner) =>
  configured(runner).run(async (context) => {
    for (const path of ['/env', '/env/shop.name', '/configprops', '/inspector']) {
      const { text } = await call(context, path);
      expect(text).toContain('******');
      expect(text).not.toMatch(/From the file|From a variable|Leeds|hidden-/);
    }
  }),
);

test('masks secrets even when values are shown: declared, built from others, feeding others, or overridden', () =>
  showing.run(async (context) => {
    for (const path of ['/env', '/configprops', '/inspector']) {
      const { text } = await call(context, path);
      expect(text).toContain('From a variable');
      expect(text).not.toContain('hidden-');
    }
  }));

test('lists the sources, with placeholders resolved', () =>
  showing.withProfiles('eu').run(async (context) => {
    const { body } = await call(context, '/env');
    expect(body).toMatchObject({ activeProfiles: ['eu'], defaultProfiles: ['default'] });
    expect(body.propertySources.find(({ name }) => name.includes('application.yml')).properties).toMatchObject({
      'shop.max-items': { value: '3', origin: expect.stringMatching(/application\.yml:4/) },
      'db.loop': { value: '${db.loop}' },
    });
  }));

test('shows one property in each source that has it under any spelling', () =>
  showing.run(async (context) => {
    const { body } = await call(context, '/env/shop.name');
    expect(body.property).toEqual({ source: 'systemEnvironment', value: 'From a variable' });
    expect(body.propertySources.flatMap(({ property }) => property?.value ?? [])).toEqual([
      'From a variable',
      'From the file',
    ]);
    expect((await call(context, '/env/shop.maxItems')).body.property.value).toBe('3');
    expect((await call(context, '/env/sho.pname')).status).toBe(404);
  }));

test('shows properties beans as trees, with the origin of each input', () =>
  showing.run(async (context) => {
    const { body, text } = await call(context, '/configprops/shop');
    expect(Object.keys(body.contexts.application.beans)).toEqual(['shopProperties']);
    expect(body.contexts.application.beans.shopProperties).toMatchObject({
      prefix: 'shop',
      properties: {
        maxItems: 3,
        timeout: Duration.ofSeconds(5).toJSON(),
        doorCode: '******',
        branches: [{ city: 'Leeds' }],
      },
      inputs: { name: { value: 'From a variable', origin: 'variable SHOP_NAME' }, timeout: {} },
    });
    expect(text).toContain('"__proto__":"kept"');
    expect((await call(context, '/configprops/nothing')).status).toBe(404);
  }));
