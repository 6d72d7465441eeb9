import * as boot from '@vernal/boot';
import { start } from '../quiet-application.fixture';

const { Bean, Component, Configuration, Primary, Service, token } = boot;

abstract class Store {}
@Service()
class Disk extends Store {}
@Component()
class Memory extends Store {}
@Component()
@Primary
class Cloud extends Store {}

async function matches(condition, { beans = [], ...options } = {}) {
  @Configuration()
  class Holder {
    @Bean() @condition subject(): Store {
      return new Memory();
    }
  }
  return (await start([...beans, Holder], options)).containsBean('subject');
}

test.each([
  ['a type that a bean extends', boot.ConditionalOnBean(Store), [Disk], true],
  ['a type that is absent', boot.ConditionalOnBean(token('absent')), [Disk], false],
  ['every one of several', boot.ConditionalOnBean(Disk, () => Memory), [Disk], false],
  ['a name', boot.ConditionalOnBean('disk'), [Disk], true],
  ['a decorator', boot.ConditionalOnBean({ annotation: Service }), [Disk], true],
  ['no bean of its own type', boot.ConditionalOnMissingBean(), [], true],
  ['no bean of its own type, with one there', boot.ConditionalOnMissingBean(), [Disk], false],
  ['none of several', boot.ConditionalOnMissingBean(Memory, { name: 'disk' }), [Disk], false],
  ['a single candidate', boot.ConditionalOnSingleCandidate(Store), [Disk], true],
  ['a single candidate among two', boot.ConditionalOnSingleCandidate(Store), [Disk, Memory], false],
  ['a single candidate that is primary', boot.ConditionalOnSingleCandidate(Store), [Disk, Cloud], true],
])('asking for %s', async (_what, condition, beans, expected) => {
  expect(await matches(condition, { beans })).toBe(expected);
});

test("a parent's beans count", async () => {
  expect(await matches(boot.ConditionalOnMissingBean(), { parent: await start(Disk) })).toBe(false);
});

test('a class does not count against itself', async () => {
  @Component()
  @boot.ConditionalOnMissingBean(Store)
  class Fallback extends Store {}
  expect((await start(Fallback)).getBean(Store)).toBeInstanceOf(Fallback);
  expect((await start([Fallback, Disk])).getBean(Store)).toBeInstanceOf(Disk);
});

test('a method whose type is unknown cannot ask about it', async () => {
  @Configuration()
  class Vague {
    @Bean() @boot.ConditionalOnMissingBean() async store() {}
  }
  await expect(start(Vague)).rejects.toThrow(/BEAN_TYPE_UNKNOWN.*Vague\.store\(\)[^]*@Bean\(\{ type/);
});

const major = parseInt(process.versions.node);

test.each([
  [boot.ConditionalOnProperty('a.b'), [], false],
  [boot.ConditionalOnProperty('a.b', { matchIfMissing: true }), [], true],
  [boot.ConditionalOnProperty('a.b'), ['--a.b'], true],
  [boot.ConditionalOnProperty('a.b'), ['--a.b=FALSE'], false],
  [boot.ConditionalOnProperty('a.b'), ['--a.b=off'], false],
  [boot.ConditionalOnProperty('a.b', { havingValue: 'true' }), ['--a.b=on'], true],
  [boot.ConditionalOnProperty('a.b', { havingValue: 'smtp' }), ['--a.b=SMTP'], true],
  [boot.ConditionalOnProperty('a.b', { havingValue: 'smtp', matchIfMissing: true }), ['--a.b=file'], false],
  [boot.ConditionalOnProperty({ prefix: 'a', name: ['b', 'max-size'] }), ['--a.b=1', '--a.maxSize=2'], true],
  [boot.ConditionalOnProperty({ prefix: 'a.', name: ['b', 'c'] }), ['--a.b=1'], false],
  [boot.ConditionalOnExpression('${tills} > 1 and ${open:true}'), ['--tills=2'], true],
  [boot.ConditionalOnExpression('#{${open}}'), ['--open=false'], false],
  [boot.ConditionalOnResource('file:${name}.txt'), ['--name=there'], true],
  [boot.ConditionalOnResource('file:there.txt', 'classpath:absent.txt'), [], false],
  [boot.ConditionalOnModule('yaml', 'node:fs', 'yaml/util'), [], true],
  [boot.ConditionalOnModule('only-for-import'), [], true],
  [boot.ConditionalOnModule('yaml', 'not-installed'), [], false],
  [boot.ConditionalOnMissingModule('not-installed'), [], true],
  [boot.ConditionalOnWebApplication, [], false],
  [boot.ConditionalOnNotWebApplication, [], true],
  [boot.ConditionalOnCloudPlatform('kubernetes'), [], false],
  [boot.ConditionalOnCloudPlatform('kubernetes'), ['--spring.main.cloud-platform=kubernetes'], true],
  [boot.ConditionalOnNodeVersion(major), [], true],
  [boot.ConditionalOnNodeVersion(major + 1), [], false],
  [boot.ConditionalOnNodeVersion(`>=${major}.0 < ${major + 1}`), [], true],
  [boot.ConditionalOnNodeVersion(`<${major}`), [], false],
])('condition %# on the environment', async (condition, args, expected) => {
  const files = { 'there.txt': '', 'node_modules/only-for-import/package.json': '{"exports":{"import":"./index.js"}}' };
  expect(await matches(condition, { args, files })).toBe(expected);
});

test("a property's value stays out of the report", async () => {
  @Component()
  @boot.ConditionalOnProperty('mail.host')
  @boot.ConditionalOnProperty('mail.host', { havingValue: 'local' })
  class Mail {}
  const { conditions } = (await start(Mail, { args: ['--mail.host=hunter2'] })).getStartupRecord();
  expect(conditions[0].outcomes.map(({ message }) => message)).toEqual([
    'mail.host is set (argument --mail.host)',
    'mail.host is not local (argument --mail.host)',
  ]);
});

test('a malformed version bound is an error', async () => {
  await expect(matches(boot.ConditionalOnNodeVersion('^20'))).rejects.toThrow('"^20" is not a bound');
});

test.each([
  ['ConditionalOnBean', [{ parameterizedContainer: Disk }]],
  ['ConditionalOnMissingBean', [[Disk, Memory]]],
  ['ConditionalOnProperty', [{ prefix: 'mail' }]],
  ['ConditionalOnProperty', ['mail.enabled', 'false']],
  ['ConditionalOnExpression', [{ value: 'true' }]],
  ['ConditionalOnModule', [['pg']]],
  ['ConditionalOnResource', [{ resources: 'schema.sql' }]],
  ['ConditionalOnWebApplication', [{ type: 'servlet' }]],
  ['ConditionalOnCloudPlatform', ['k8s']],
])('@%s with %j shows the form that it takes', async (name, args) => {
  await expect(matches(boot[name](...args))).rejects.toThrow(/does not take such arguments[^]*Write it like \(/);
});
