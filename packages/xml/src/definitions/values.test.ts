import { Duration } from '@vernal/core';
import { Box, failureOf, start } from '../xml.fixture';

async function valueOf(xml) {
  const body = `<bean id="other" class="Box"/><bean id="box" class="Box"><property name="it">${xml}</property></bean>`;
  const context = await start(body, { properties: { port: 80, code: '#{1}' } });
  return context.getBean('box').it;
}

it.each([
  ['<value> a &amp; <![CDATA[<b>]]></value>', ' a & <b>'],
  ['<value/>', ''],
  ['<null/>', null],
  ['<value type="int">${port}</value>', 80],
  ['<value type="java.time.Duration">2s</value>', Duration.ofSeconds(2)],
  ['<value>#{${port} + other.args.length}</value>', 80],
  ['<value>${code}</value>', '#{1}'],
  ['<ref bean="other"/>', new Box()],
  ['<idref bean="other"/>', 'other'],
  ['<bean class="Box" c:_0="inner"/>', new Box('inner')],
  ['<list><value>a</value><ref local="other"/><array><null/></array></list>', ['a', new Box(), [null]]],
  ['<list value-type="number"><value>1</value><value type="string">2</value></list>', [1, '2']],
  ['<set><value>80</value><value>${port}</value></set>', new Set(['80'])],
  [
    '<props><prop key="a">\n ${port}\n</prop><prop key="__proto__">b</prop></props>',
    JSON.parse('{"a":"80","__proto__":"b"}'),
  ],
  [
    `<map key-type="int" value-type="boolean">
      <entry key="1" value="true"/>
      <entry key-ref="other" value-ref="other"/>
      <entry><key><value>2</value></key><list/></entry>
    </map>`,
    new Map([
      [1, true],
      [new Box(), new Box()],
      [2, []],
    ]),
  ],
])('reads %s', async (xml, expected) => {
  expect(await valueOf(xml)).toEqual(expected);
});

it("converts text to the type of a field's or a parameter's default", async () => {
  class Pool {
    size = 1;
    ports = [0];
    limits = { idle: Duration.ofSeconds(1) };
    constructor(readonly strict = false) {}
    setLabel(label) {
      this.shown = `[${label}]`;
    }
  }
  const context = await start(
    `<bean id="pool" class="Pool" c:strict="true" p:size="\${size:4}" p:label="a">
      <property name="ports"><list><value>1</value><value>\${port:2}</value></list></property>
      <property name="limits.idle" value="1m"/>
    </bean>`,
    { classes: { Pool } },
  );
  const expected = { strict: true, size: 4, shown: '[a]', ports: [1, 2], limits: { idle: Duration.ofSeconds(60) } };
  expect(context.getBean('pool')).toEqual(expected);
});

it('gives each prototype collections of its own', async () => {
  const context = await start(`<bean id="box" class="Box" scope="prototype">
    <constructor-arg><list><value>a</value></list></constructor-arg>
    <constructor-arg><props><prop key="a">b</prop></props></constructor-arg>
  </bean>`);
  const [first, second] = [context.getBean('box'), context.getBean('box')];
  expect(first.args.filter((arg) => second.args.includes(arg))).toEqual([]);
});

it("refers to a parent context's bean of the same name", async () => {
  const parent = await start('<bean id="box" class="Box"/>');
  const child = await start(
    '<bean id="box" class="Box"><constructor-arg><ref parent="box"/></constructor-arg></bean>',
    { parent },
  );
  expect(child.getBean('box').args[0]).toBe(parent.getBean('box'));
});

it('refuses a reference to nothing, even for a parameter that has a default', async () => {
  class Lenient {
    constructor(readonly helper = undefined) {}
  }
  const failure = await failureOf('<bean class="Lenient" c:helper-ref="typo"/>', { classes: { Lenient } });
  expect(failure).toMatch(/"typo"[^]*beans\.xml:2/);
});
