import { ResourceLoader } from '@vernal/context';
import { BeanFactory } from '@vernal/core';
import { scratchFolder } from '#testing/scratch';
import { XmlBeanDefinitionReader } from './xml-bean-definition-reader';
import { beans, Box, failureOf, start } from './xml.fixture';

const box = (id) => `<bean id="${id}" class="Box"/>`;

it('fills a plain factory, and counts the beans', async () => {
  const spring = `<beans xmlns="http://www.springframework.org/schema/beans">${box('a')}${box('b')}</beans>`;
  const factory = new BeanFactory();
  const resourceLoader = new ResourceLoader({ classpath: scratchFolder({ 'a.xml': spring }) });
  const reader = new XmlBeanDefinitionReader(factory, { resourceLoader, classes: { Box } });
  expect(await reader.loadBeanDefinitions('classpath:a.xml', 'optional:none.xml')).toBe(2);
  expect(factory.getBean('b')).toBeInstanceOf(Box);
});

it('follows imports in place, reads a file once, and tells its listener', async () => {
  const heard = [];
  const listener = {
    beforeParsing: () => heard.push('('),
    afterParsing: () => heard.push(')'),
    componentRegistered: (name) => heard.push(name),
  };
  const files = {
    'beans.xml': beans(
      `${box('a')}<import resource="\${folder:parts}/*.xml"/><import resource="classpath:last.xml"/>${box('e')}`,
    ),
    'parts/1.xml': beans(`${box('b')}<import resource="/2.xml"/><import resource="*.xml"/>`),
    'parts/2.xml': beans(`<import resource="../last.xml"/>${box('d')}`),
    'last.xml': beans(box('c')),
  };
  await start(files, { listener });
  expect(heard.join('')).toBe('(a(b((c)d))e)');
});

it('lets a later file override a bean only where that is allowed', async () => {
  const files = {
    'beans.xml': beans(`${box('a')}<import resource="b.xml"/>`),
    'b.xml': beans('<bean id="a" class="Box" c:_0="b"/>'),
  };
  expect(await failureOf(files)).toMatch(/BEAN_NAME_TAKEN[^]*beans\.xml:2[^]*b\.xml:2/);
  expect((await start(files, { allowBeanDefinitionOverriding: true })).getBean('a').args).toEqual(['b']);
});

it('finds classes beside the file, in the application, in packages and in Node', async () => {
  const context = await start({
    'beans.xml': beans('<import resource="xml/mail.xml"/>'),
    'xml/mail.xml': beans(`<bean id="a" class="./near.js#Near"/><bean id="b" class="./dist/root"/>
      <bean id="c" class="@shop/mail/smtp#Smtp"/><bean id="d" class="node:events#EventEmitter" c:_0="#{{:}}"/>`),
    'xml/near.js': 'exports.Near = class Near {};',
    'dist/root.js': 'module.exports = class Root {};',
    'node_modules/@shop/mail/package.json': '{"name":"@shop/mail"}',
    'node_modules/@shop/mail/smtp.js': 'exports.Smtp = class Smtp {};',
  });
  expect([...'abcd'].map((name) => context.getBean(name).constructor.name)).toEqual([
    'Near',
    'Root',
    'Smtp',
    'EventEmitter',
  ]);
});

describe('an error names the file and the line', () => {
  it.each([
    '<bean class="Box" lazy-innit="true"/>',
    '<bean class="Box" lazy-init="yes"/>',
    '<bean class="Box">\n<propery name="a" value="b"/></bean>',
    '<bean class="Box"><property name="a">text</property></bean>',
    '<bean class="Box"><property name="a" value="b" ref="c"/></bean>',
    '<bean class="Box" p:a="1">\n<property name="a" value="2"/></bean>',
    '<bean class="Box" c:_0="1">\n<constructor-arg index="0" value="2"/></bean>',
    '<bean class="Box"><constructor-arg index="-1" value="2"/></bean>',
    '<bean class="Box"><property name="a"><map><entry value="1"/></map></property></bean>',
    '<bean id="a" class="Box" p:a="1"/><bean parent="a"><property name="a"><list merge="true"/></property></bean>',
    '<bean id="a"/>',
    '<bean id="a" class="Box"/>\n<bean name="b a" class="Box"/>',
    '<bean class="com.shop.Mailer"/>',
    '<bean class="./mail.js#Maler"/>',
    '<bean class="./mail.js#port"/>',
    '<bean class="./broken.js#Mailer"/>',
    '<bean class="${kind}"/>',
    '<import resource="none.xml"/>',
    '<import resource="beans.xml"/>',
    '<import resource="other.xml"/>',
    '<import resource="jar:beans.xml"/>',
    '<beans profile="a &amp;"/>',
  ])('of %j', async (body) => {
    const files = {
      'beans.xml': beans(body),
      'other.xml': '<project/>',
      'mail.js': 'exports.Mailer = class {}; exports.port = 25;',
      'broken.js': 'throw new Error("no licence");',
    };
    expect(await failureOf(files)).toMatchSnapshot();
  });

  it.each([
    '<bean class="Box" p:a-ref="none"/>',
    '<bean class="Box" p:a="${none}"/>',
    '<bean class="Box" p:a="#{1 +}"/>',
    '<bean class="Box"><property name="a"><idref bean="none"/></property></bean>',
    '<bean class="Box"><property name="a"><value type="int">x</value></property></bean>',
    '<bean class="Box"><property name="__proto__.a" value="b"/></bean>',
    '<bean class="Box" c:none="1"/>',
    '<bean class="Box" init-method="none"/>',
    '<bean class="Box" scope="none"/>',
    '<bean parent="none"/>',
    '<bean id="a" parent="b"/><bean id="b" parent="a"/>',
    '<alias name="a" alias="b"/><alias name="b" alias="a"/>',
  ])('when the factory finds the fault in %j', async (body) => {
    expect(await failureOf(body)).toContain('./beans.xml:2');
  });
});
