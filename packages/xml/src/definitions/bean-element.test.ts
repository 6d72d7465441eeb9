import { Autowired, Qualifier } from '@vernal/core';
import { beans, Box, start } from '../xml.fixture';

const calls = [];

class Engine {
  name = 'engine';
  open() {
    calls.push(`open ${this.name}`);
  }
  shut() {
    calls.push(`shut ${this.name}`);
  }
  build(size) {
    return new Box(this.name, size);
  }
  static async of(name) {
    return Object.assign(new Engine(), { name });
  }
}

class Trip {
  constructor(
    readonly from,
    readonly to,
    readonly via,
  ) {}
}

const classes = { Engine, Trip };

beforeEach(() => calls.splice(0));

describe('a bean', () => {
  it('is named by its id, its first name or its class, in document order', async () => {
    const context = await start(`
      <alias name="b" alias="early"/>
      <bean id="z" name="z1, z2;z3 z4" class="Box"/>
      <bean name="b b1" class="Box"/>
      <bean class="Box"/><bean class="Box"/><bean parent="b"/>`);
    expect(context.getBeanNamesForType(Box)).toEqual(['z', 'b', 'box#0', 'box#1', 'b$child#0']);
    expect(context.getAliases('z')).toEqual(['z1', 'z2', 'z3', 'z4']);
    expect(context.getBean('early')).toBe(context.getBean('b1'));
  });

  it('is started and stopped by its methods, after what it depends on and not while lazy', async () => {
    const context = await start(
      `<bean class="Engine" p:name="a" init-method="open" destroy-method="shut" depends-on="b"/>
      <bean id="b" class="Engine" p:name="b" init-method="open" destroy-method="shut"/>
      <bean class="Engine" p:name="c" init-method="open" lazy-init="true"/>
      <bean class="Box"><property name="part"><bean class="Engine" p:name="inner" destroy-method="shut"/></property></bean>`,
      { classes },
    );
    await context.close();
    expect(calls).toEqual(['open b', 'open a', 'shut inner', 'shut a', 'shut b']);
  });

  it('may come from a static method, a method of a bean or a function of a module', async () => {
    const context = await start(
      `<bean id="engine" class="Engine" factory-method="of" c:name="made"/>
      <bean id="box" type="Box" factory-bean="engine" factory-method="build" c:size="L"/>
      <bean id="joined" class="node:path#posix" factory-method="join" c:_0="a" c:_1="b"/>`,
      { classes },
    );
    expect([context.getBean(Box).args, context.getBean('joined')]).toEqual([['made', 'L'], 'a/b']);
  });

  it('is chosen by primary and qualifier, and passed over when it is no candidate', async () => {
    class Garage {
      @Autowired(Engine) usual;
      @Autowired(Engine) @Qualifier('fast') fast;
      @Autowired(Box) box;
    }
    const context = await start(
      `<bean class="Engine" p:name="first" primary="true"/>
      <bean class="Engine" p:name="second"><description>Fast</description><qualifier value="fast"/></bean>
      <bean class="Box" c:_0="hidden" autowire-candidate="false"/><bean class="Box" c:_0="shown"/>
      <bean id="garage" class="Garage"/>`,
      { classes: { Engine, Garage } },
    );
    const { usual, fast, box } = context.getBean('garage');
    expect([usual.name, fast.name, box.args[0]]).toEqual(['first', 'second', 'shown']);
  });

  it('is autowired by name, by type and by constructor', async () => {
    class Car {
      engine;
      @Reflect.metadata('typed', true) motor: Engine;
    }
    @Reflect.metadata('typed', true)
    class Van {
      constructor(
        readonly motor: Engine,
        readonly seats: number,
      ) {}
    }
    const context = await start(
      `<bean id="engine" class="Engine"/>
      <bean id="a" class="Car" autowire="byName"/><bean id="b" class="Car" autowire="byType"/>
      <bean id="c" class="Van" autowire="constructor"><constructor-arg type="int" value="3"/></bean>`,
      { classes: { Engine, Car, Van } },
    );
    const engine = context.getBean('engine');
    expect(['a', 'b', 'c'].map((name) => context.getBean(name))).toEqual([
      { engine },
      { motor: engine },
      { motor: engine, seats: 3 },
    ]);
  });

  it('has methods looked up and replaced', async () => {
    class Shouter {
      reimplement(bean, method, args) {
        return `${method}(${args}) on ${bean.name}`;
      }
    }
    const context = await start(
      `<bean id="fresh" class="Box" scope="prototype"/><bean id="shouter" class="Shouter"/>
      <bean id="engine" class="Engine">
        <lookup-method name="open" bean="fresh"/>
        <replaced-method name="build" replacer="shouter"><arg-type>int</arg-type></replaced-method>
      </bean>`,
      { classes: { Engine, Shouter } },
    );
    const engine = context.getBean('engine');
    expect(engine.open()).toBeInstanceOf(Box);
    expect(engine.open()).not.toBe(engine.open());
    expect(engine.build(2)).toBe('build(2) on engine');
  });

  it('takes placeholders in the attributes that shape it', async () => {
    const context = await start(
      '<bean id="b" class="Box"/><bean id="${id:a}" class="${kind}" scope="${scope:prototype}" p:next-in-line-ref="${next:b}"/>',
      { properties: { kind: 'Box' } },
    );
    expect([context.isPrototype('a'), context.getBean('a').nextInLine]).toEqual([true, context.getBean('b')]);
  });
});

describe('constructor arguments', () => {
  it.each([
    '<constructor-arg value="a"/><constructor-arg value="b"/><constructor-arg value="c"/>',
    '<constructor-arg value="b"/><constructor-arg index="2" value="c"/><constructor-arg name="from" value="a"/>',
  ])('take their places from %s', async (args) => {
    const context = await start(`<bean id="trip" class="Trip">${args}</bean>`, { classes });
    expect(context.getBean('trip')).toEqual({ from: 'a', to: 'b', via: 'c' });
  });
});

describe('a child', () => {
  it('inherits from a parent that is declared later, and adds to its arguments', async () => {
    const context = await start(
      `<bean id="trip" parent="middle" c:to="b" p:seat="2"><constructor-arg value="c"/></bean>
      <bean id="middle" parent="base" abstract="true" c:_0="a" c:_1="x"/>
      <bean id="base" class="Trip" abstract="true" p:seat="1" p:fare="low"/>`,
      { classes },
    );
    expect(context.getBean(Trip)).toEqual({ from: 'a', to: 'b', via: 'c', seat: '2', fare: 'low' });
  });

  it('merges the collections that ask for it', async () => {
    const collections = (item, merge) => `
      <property name="list"><list ${merge}><value>${item}</value></list></property>
      <property name="set"><set ${merge}><value>${item}</value></set></property>
      <property name="map"><map ${merge}><entry key="${item}" value=""/><entry key="both" value="${item}"/></map></property>
      <property name="props"><props ${merge}><prop key="${item}"/></props></property>
      <property name="own"><list><value>${item}</value></list></property>`;
    const context = await start(`
      <bean id="child" parent="base">${collections('b', 'merge="true"')}</bean>
      <bean id="base" class="Box">${collections('a', '')}</bean>`);
    expect(context.getBean('child')).toMatchObject({
      list: ['a', 'b'],
      set: new Set('ab'),
      map: new Map(Object.entries({ a: '', both: 'b', b: '' })),
      props: { a: '', b: '' },
      own: ['b'],
    });
    expect(context.getBean('base').list).toEqual(['a']);
  });
});

describe('nested beans', () => {
  it('take the defaults around them, which hold again afterwards', async () => {
    const body = `
      <beans default-lazy-init="true">
        <bean class="Engine" p:name="lazy"/><bean class="Engine" p:name="eager" lazy-init="false"/>
      </beans>
      <beans default-init-method=""><bean class="Engine" p:name="unopened"/></beans>
      <bean class="Engine" p:name="after"/><bean class="Engine" p:name="kept" init-method="" destroy-method=""/>
      <bean class="Box"/>`;
    const context = await start(
      { 'beans.xml': beans(body, 'default-init-method="open" default-destroy-method="shut"') },
      { classes },
    );
    await context.close();
    expect(calls).toEqual(['open eager', 'open after', 'shut after', 'shut unopened', 'shut eager']);
  });

  it('set defaults for merging, autowiring and candidates', async () => {
    class Car {
      mainBox;
    }
    const context = await start(
      `<beans default-merge="true" default-autowire="byName" default-autowire-candidates="main*, *Car">
        <bean id="spareBox" class="Box"><constructor-arg><list><value>a</value></list></constructor-arg></bean>
        <bean id="mainBox" parent="spareBox"><constructor-arg index="0"><list><value>b</value></list></constructor-arg></bean>
        <bean id="myCar" class="Car"/>
      </beans>`,
      { classes: { Car } },
    );
    expect(context.getBean('myCar').mainBox.args).toEqual([['a', 'b']]);
    expect(context.getBean(Box)).toBe(context.getBean('mainBox'));
  });

  it('count only under their profile, and load no module otherwise', async () => {
    const context = await start(
      `<beans profile="dev test"><bean id="a" class="Box"/></beans>
      <beans profile="test &amp; !eu"><beans profile="eu,!live"><bean id="b" class="Box"/></beans></beans>
      <beans profile="live"><bean id="a" class="./missing.js#Box"/><import resource="missing.xml"/></beans>`,
      { properties: { 'spring.profiles.active': 'test' } },
    );
    expect(context.getBeanNamesForType(Box)).toEqual(['a', 'b']);
  });
});
