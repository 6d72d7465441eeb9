import {
  AutoConfiguration,
  AutoConfigureAfter,
  AutoConfigureBefore,
  AutoConfigureOrder,
  Bean,
  Configuration,
  ConditionalOnMissingBean,
  ConditionalOnProperty,
  EnableAutoConfiguration,
  Import,
} from '@vernal/boot';
import { RecordedLog, start } from '../quiet-application.fixture';
import { sortAutoConfigurations } from './sort-auto-configurations';

/** Lists objects of this test in the application's manifest. */
function listing(keys: Record<string, Record<string, unknown>>) {
  Object.assign(globalThis, { listed: Object.assign({}, ...Object.values(keys)) });
  const lines = Object.entries(keys).map(
    ([key, named]) => `${key}=${Object.keys(named).map((name) => `./listed.js#${name}`)}`,
  );
  return { 'META-INF/spring.factories': lines.join('\n'), 'listed.js': 'module.exports = globalThis.listed;' };
}

class Mailer {
  constructor(readonly from: string) {}
}

@AutoConfiguration()
@ConditionalOnProperty('mail.enabled', { matchIfMissing: true })
class MailAutoConfiguration {
  @Bean() @ConditionalOnMissingBean() mailer(): Mailer {
    return new Mailer('starter');
  }
}

@Configuration()
@EnableAutoConfiguration
class App {}

const mail = () => listing({ EnableAutoConfiguration: { MailAutoConfiguration } });

test("an auto-configuration comes after all the application's classes, and gives way", async () => {
  @Configuration()
  class Own {
    @Bean() ownMailer(): Mailer {
      return new Mailer('own');
    }
  }
  expect((await start(App, { files: mail() })).getBean(Mailer).from).toBe('starter');
  expect((await start([App, Own], { files: mail() })).getBean(Mailer).from).toBe('own');
});

test.each([
  ['its class', [MailAutoConfiguration], []],
  ['its class without a list, as Java allows', MailAutoConfiguration as never, []],
  ['its name', ['MailAutoConfiguration'], []],
  ['its Java name', [], ['--spring.autoconfigure.exclude=org.springframework.boot.mail.MailAutoConfiguration']],
  ['a property', [], ['--spring.autoconfigure.exclude=MailAutoConfiguration']],
  ['its class and a property', [MailAutoConfiguration], ['--spring.autoconfigure.exclude[0]=MailAutoConfiguration']],
])('it can be excluded by %s', async (_how, exclude, args) => {
  @Configuration()
  @EnableAutoConfiguration({ exclude })
  class Picky {}
  const context = await start(Picky, { files: mail(), args });
  expect(context.containsBean('mailer')).toBe(false);
  expect(context.getStartupRecord().conditions).toMatchObject([{ source: 'MailAutoConfiguration', matched: false }]);
});

test('excluding an unknown one is an error that suggests the nearest', async () => {
  const args = ['--spring.autoconfigure.exclude=MailAutoConfig_ration'];
  await expect(start(App, { files: mail(), args })).rejects.toThrow(
    /AUTO_CONFIGURATION_UNKNOWN[^]*Did you mean MailAutoConfiguration/,
  );
});

test('an exclusion counts on any class, before or after the one that has none', async () => {
  @Configuration()
  @EnableAutoConfiguration({ excludeName: 'MailAutoConfiguration' })
  class Picky {}
  for (const sources of [
    [App, Picky],
    [Picky, App],
  ])
    expect((await start(sources, { files: mail() })).containsBean('mailer')).toBe(false);
});

test('excluding a Java class that has no counterpart, or a class that is imported, gets a warning', async () => {
  @Configuration()
  @Import(MailAutoConfiguration)
  class Importing {}
  const loggingSystem = new RecordedLog();
  const args = ['--spring.autoconfigure.exclude=com.acme.LdapAutoConfiguration,MailAutoConfiguration'];
  await start([App, Importing], { files: mail(), args, loggingSystem });
  expect(loggingSystem.lines.filter((line) => /exclud/i.test(line))).toEqual([
    expect.stringMatching(/^Excluding com.acme.LdapAutoConfiguration does nothing.*argument --spring/),
    expect.stringContaining('MailAutoConfiguration is excluded, and is read all the same'),
  ]);
});

test('all of them can be switched off', async () => {
  expect(
    (await start(App, { files: mail(), args: ['--spring.boot.enableautoconfiguration=false'] })).containsBean('mailer'),
  ).toBe(false);
});

test('a filter turns a candidate down before its file is loaded', async () => {
  const filter = { match: (candidates) => candidates.map(({ name }) => name !== 'Absent') };
  const files = listing({
    EnableAutoConfiguration: { MailAutoConfiguration, Absent: undefined },
    AutoConfigurationImportFilter: { filter },
  });
  expect((await start(App, { files })).containsBean('mailer')).toBe(true);
});

test("a starter's class gives way when the application has one of the same name", async () => {
  @Configuration('mailAutoConfiguration')
  class Namesake {}
  @Configuration()
  @Import(App, Namesake)
  class Both {}
  expect((await start(Both, { files: mail() })).getBean(Mailer).from).toBe('starter');
});

test('--debug says what matched, what did not, and why', async () => {
  const loggingSystem = new RecordedLog();
  await start(App, { files: mail(), args: ['--debug'], loggingSystem });
  await start(App, { files: mail(), args: ['--debug', '--mail.enabled=off'], loggingSystem });
  expect(loggingSystem.lines.filter((line) => line.startsWith('Condition')).join('\n\n')).toMatchSnapshot();
});

describe('their order', () => {
  const define = (name: string, options = {}) => {
    const type = { [name]: class {} }[name];
    AutoConfiguration(options)(type);
    return type;
  };
  const sorted = (...classes) =>
    sortAutoConfigurations(classes)
      .map(({ name }) => name)
      .join('');

  test('is by name, then by order, then by before and after', () => {
    expect(sorted(define('B'), define('A'))).toBe('AB');
    expect(sorted(define('A'), define('B', { order: -1 }))).toBe('BA');
    const c = define('C', { order: 5 });
    expect(
      sorted(define('A', { after: () => c }), define('B', { after: 'NotInstalled' }), c, define('D', { before: [c] })),
    ).toBe('DCAB');
  });

  test('can be given by decorators', () => {
    const [a, b, c, d] = ['A', 'B', 'C', 'D'].map((name) => define(name));
    AutoConfigureAfter(b, { name: 'com.acme.C' })(a);
    AutoConfigureBefore({ value: [b] })(d);
    AutoConfigureOrder(-1)(c);
    expect(sorted(a, b, c, d)).toBe('CDBA');
  });

  test.each(['class', 'name'])('holds through two that are excluded, and are given by %s', async (how) => {
    const ref = (type) => (how === 'class' ? type : type.name);
    const Z = define('Z');
    const N = define('N', { after: ref(Z) });
    const M = define('M', { after: ref(N) });
    const files = listing({ EnableAutoConfiguration: { A: define('A', { after: ref(M) }), M, N, Z } });
    const context = await start(App, { files, args: ['--spring.autoconfigure.exclude=M,N'] });
    expect(context.getBeanNamesForAnnotation(AutoConfiguration)).toEqual(['z', 'a']);
  });

  test('ignores a cycle that an absent one closes', () => {
    const absent = define('M', { after: 'B' });
    expect(
      sortAutoConfigurations([define('B', { after: 'A' }), define('A', { after: 'M' })], [absent]).map(
        ({ name }) => name,
      ),
    ).toEqual(['A', 'B']);
  });

  test('cannot be circular', () => {
    expect(() => sorted(define('A', { after: 'B' }), define('B', { after: 'A' }))).toThrow('A -> B -> A');
  });
});

test('an asynchronous filter, which would turn nothing down, is refused', async () => {
  const filter = { match: () => Promise.resolve([false]) };
  const files = listing({ AutoConfigurationImportFilter: { filter } });
  await expect(start(App, { files })).rejects.toThrow('one boolean for each candidate');
});
