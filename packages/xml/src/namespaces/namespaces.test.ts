import { beans, Box, failureOf, start } from '../xml.fixture';

describe('a namespace handler', () => {
  const namespaceHandlers = {
    'urn:shop': {
      parsers: {
        shelf: (element, { parseValue }) => ({
          beanClass: Box,
          args: [element.attributes.label, ...element.children.map(parseValue)],
        }),
        clock: (_element, { registry }) => registry.registerSingleton('clock', 'noon'),
        broken() {
          throw new Error('no stock');
        },
      },
      decorate(node, definition) {
        definition.properties = { ...definition.properties, [node.name]: node.value ?? node.text };
      },
    },
  };
  const file = (body) => ({ 'beans.xml': beans(body, 'xmlns:shop="urn:shop"') });

  it('reads its elements at the top and as values, and decorates beans', async () => {
    const context = await start(
      file(`<shop:clock/>
        <shop:shelf id="shelf" label="top"><ref bean="clock"/><shop:shelf label="inner"/></shop:shelf>
        <bean id="box" parent="shelf" p:size="L" shop:colour="red"><shop:note>fragile</shop:note></bean>`),
      { namespaceHandlers },
    );
    expect(context.getBean('box')).toEqual({
      args: ['top', 'noon', new Box('inner')],
      size: 'L',
      colour: 'red',
      note: 'fragile',
    });
  });

  it.each(['<shop:shelv/>', '<shop:broken/>', '<tx:advice xmlns:tx="urn:tx"/>'])(
    'has its failure located for %s',
    async (body) => {
      expect(await failureOf(file(body), { namespaceHandlers })).toMatchSnapshot();
    },
  );
});

it('makes beans of util collections', async () => {
  const context = await start(`
    <util:list id="ports" value-type="int"><value>80</value></util:list>
    <util:map id="byName"><entry key="ports" value-ref="ports"/></util:map>
    <util:properties id="mail"><prop key="host">a</prop></util:properties>`);
  expect([context.getBean('byName'), context.getBean('mail')]).toEqual([new Map([['ports', [80]]]), { host: 'a' }]);
});

it('adds the files of property-placeholder below the environment, the later one winning', async () => {
  const files = {
    'beans.xml': beans(`<context:annotation-config/>
      <context:property-placeholder location="classpath:a.properties, b.properties, none" ignore-resource-not-found="true"/>
      <bean id="box" class="\${kind}" c:_0="\${x}\${y}\${z}"/>`),
    'a.properties': 'kind=Box\nx=a\ny=a\nz=a',
    'b.properties': 'y=b\nz=b',
  };
  expect((await start(files, { properties: { z: 'e' } })).getBean('box').args).toEqual(['abe']);
});
