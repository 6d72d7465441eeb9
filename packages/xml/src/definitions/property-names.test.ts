import { failureOf, start } from '../xml.fixture';

class Mailer {
  host = '';
  declare traceless: string;
  setTimeout(seconds) {
    Object.assign(this, { seconds });
  }
}
const classes = { Mailer };
const mailer = (name) => `<bean id="m" class="Mailer"><property name="${name}" value="1"/></bean>`;

test.each([
  ['hots', 'host'],
  ['timeot', 'timeout'],
])('the misspelt property %s is refused, with its line', async (name, meant) => {
  const failure = await failureOf(mailer(name), { classes });
  expect(failure).toContain(`Mailer has no property "${name}".`);
  expect(failure).toContain(`Did you mean "${meant}"?`);
  expect(failure).toContain('beans.xml:2');
});

test('a field that the compiler left no trace of can be set', async () => {
  expect((await start(mailer('traceless'), { classes })).getBean(Mailer).traceless).toBe('1');
});

test('a missing constructor argument is advised in XML terms', async () => {
  class Pool {
    constructor(readonly url) {}
  }
  expect(await failureOf('<bean class="Pool"/>', { classes: { Pool } })).toContain('<constructor-arg>');
});
