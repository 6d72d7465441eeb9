import {
  all,
  AutoConfiguration,
  Autowired,
  Bean,
  CommandLineRunner,
  Component,
  ConditionalOnBean,
  ConditionalOnMissingBean,
} from '@vernal/boot';
import { Configuration, ConfigurationProperties, FactoryBean, Lazy, Primary, Qualifier, Scope } from '@vernal/boot';
import { ApplicationContextRunner } from '@vernal/test';
import { start } from '../quiet-application.fixture';

abstract class Fitting {}
class Lamp extends Fitting {
  constructor(readonly tag = '') {
    super();
  }
}
class Torch extends Lamp {}
class Shade {
  constructor(readonly lamp: Lamp) {}
}

@AutoConfiguration()
class Lighting {
  @Bean() @ConditionalOnMissingBean() lamp(): Lamp {
    return new Lamp('default');
  }
  @Bean() @ConditionalOnMissingBean() shade(lamp: Lamp): Shade {
    return new Shade(lamp);
  }
}

@Component()
class Room {
  @Autowired(all(Lamp)) lamps: Lamp[];
  constructor(readonly lamp: Lamp) {}
}

const runner = new ApplicationContextRunner().withConfiguration(Lighting).withUserConfiguration(Room);
const warningsIn = (log) => log.events.filter(({ level }) => level === 'warn').map(({ message }) => message);
const outcome = (own, base = runner) =>
  base.withUserConfiguration(own).run((context, log) => ({
    injected: [context.getBean(Room).lamp, ...context.getBean(Room).lamps, context.getBean(Shade).lamp]
      .map(({ tag }) => tag)
      .join(' '),
    hasDefault: context.containsBean('lamp'),
    warnings: warningsIn(log),
  }));
const REPLACED = {
  injected: 'own own own',
  hasDefault: false,
  warnings: [
    expect.stringMatching(
      /"mine" has the type Lamp, but does not declare it. .* replaces the default of Lighting.lamp\(\)/,
    ),
  ],
};
const KEPT = {
  injected: 'default default default',
  hasDefault: true,
  warnings: expect.arrayContaining([expect.stringContaining('So the default of Lighting.lamp() is used in its place')]),
};

class LampFactory extends FactoryBean<Lamp> {
  getObject() {
    return new Lamp('own');
  }
  getObjectType() {
    return Lamp;
  }
}
const build = () => new Torch('own');

class Inferred {
  @Bean() mine() {
    return build();
  }
}
class Promised {
  @Bean() async mine(): Promise<Lamp> {
    return await new Promise((resolve) => setImmediate(resolve, build()));
  }
}
class Wider {
  @Bean() mine(): Fitting {
    return build();
  }
}
class Deferred {
  @Bean() @Lazy() mine() {
    return new Lamp('own');
  }
}
class Product {
  @Bean() mine() {
    return new LampFactory();
  }
}

test.each([Inferred, Promised, Wider, Deferred, Product])('a bean replaces the default: %p', async (own) => {
  expect(await outcome(own)).toEqual(REPLACED);
});

test('one that needs a default is made after the bean that replaces it', async () => {
  class Own {
    @Bean() first(lamp: Lamp) {
      return new Shade(lamp);
    }
    @Bean() mine() {
      return build();
    }
  }
  expect(await outcome(Own)).toMatchObject({ injected: 'own own own', warnings: { length: 2 } });
});

test('a default under a condition on its class is replaced too', async () => {
  @AutoConfiguration({ before: Lighting })
  @ConditionalOnMissingBean(Lamp)
  class Early {
    @Bean() first(): Lamp {
      return new Lamp('early');
    }
  }
  expect(await outcome(Inferred, runner.withConfiguration(Early))).toMatchObject({ injected: 'own own own' });
});

test("one with the default's name replaces it outright, and must then be of its type", async () => {
  class Own {
    @Bean() async lamp() {
      return await Promise.resolve(build());
    }
  }
  class Unrelated {
    @Bean() lamp() {
      return new Date();
    }
  }
  expect(await outcome(Own)).toEqual({ injected: 'own own own', hasDefault: true, warnings: [] });
  await expect(outcome(Unrelated)).rejects.toThrow(
    'it has the name of the Lamp that Lighting.lamp() would make, and another type',
  );
});

class Wrapping {
  @Bean() mine(inner: Lamp) {
    return new Lamp(`around ${inner.tag}`);
  }
}
class Fresh {
  @Bean() @Scope('prototype') mine() {
    return new Lamp('own');
  }
}
class Second {
  @Bean() mine() {
    return build();
  }
  @Bean(Array) user(@Qualifier('mine') lamp: Lamp) {
    return [lamp];
  }
}

class Fetched {
  @Bean() mine() {
    return build();
  }
  later(context) {
    return context.getBean('mine');
  }
}
class Rivals {
  @Bean() mine() {
    return build();
  }
  @Bean() yours() {
    return build();
  }
}

test.each([Wrapping, Fresh, Second, Fetched, Rivals])('the default stays, with a warning: %p', async (own) => {
  expect(await outcome(own)).toEqual(KEPT);
});

test('of several, the primary replaces the default', async () => {
  class Own {
    @Bean() spare() {
      return new Lamp('spare');
    }
    @Bean() @Primary() mine() {
      return build();
    }
  }
  const warnings = [...REPLACED.warnings, expect.stringContaining('so all(Lamp) may leave it out')];
  expect(await outcome(Own)).toEqual({ ...REPLACED, warnings });
});

test('a replaced default can still be fetched by code that names it', async () => {
  class Own extends Inferred {
    later(context) {
      return context.getBean('lamp');
    }
  }
  expect(await outcome(Own)).toEqual({ ...REPLACED, hasDefault: true });
});

test('the default stays when a bean needs its very class', async () => {
  @AutoConfiguration({ before: Lighting })
  class Early {
    @Bean() @ConditionalOnMissingBean(Lamp) first(): Torch {
      return new Torch('early');
    }
  }
  class Own {
    @Bean() mine() {
      return new Lamp('own');
    }
    @Bean(Array) user(torch: Torch) {
      return [torch];
    }
  }
  expect(await outcome(Own, runner.withConfiguration(Early))).toMatchObject({ injected: 'early early early' });
});

test('a bean of another class changes nothing, and says nothing', async () => {
  class Own {
    @Bean() today() {
      return new Date();
    }
  }
  expect(await outcome(Own)).toEqual({ ...KEPT, warnings: [] });
});

test('a condition that wanted such a bean says that it missed it', async () => {
  @AutoConfiguration()
  @ConditionalOnBean(Lamp)
  class Dimming {}
  const warnings = await new ApplicationContextRunner()
    .withConfiguration(Dimming)
    .withUserConfiguration(Inferred)
    .run((_context, log) => warningsIn(log));
  expect(warnings).toEqual([expect.stringContaining('So the condition on Dimming did not see it')]);
});

test('a properties class is bound, and checked, whatever its @Bean method declares', async () => {
  @ConfigurationProperties('light')
  class Light extends Fitting {
    watts = 1;
  }
  @Configuration()
  class Own {
    @Bean() wide(): Fitting {
      return new Light();
    }
    @Bean() async promised() {
      return await Promise.resolve(new Light());
    }
    @Bean() @ConfigurationProperties('spot') spot() {
      return new Light();
    }
  }
  const own = new ApplicationContextRunner().withUserConfiguration(Own);
  const watts = await own
    .withPropertyValues('light.watts=60', 'spot.watts=5')
    .run((context) => ['wide', 'promised', 'spot'].map((name) => context.getBean<Light>(name).watts));
  expect(watts).toEqual([60, 60, 5]);
  expect((await own.withPropertyValues('light.watts=many').runAndFail()).message).toContain('light.watts');
});

test('a frozen properties object of an undeclared type is left as it is, with a warning', async () => {
  @ConfigurationProperties('light')
  class Light {
    watts = 1;
  }
  class Own {
    @Bean() fixed() {
      return Object.freeze(new Light());
    }
  }
  const found = await new ApplicationContextRunner()
    .withUserConfiguration(Own)
    .withPropertyValues('light.watts=60')
    .run((context, log) => [context.getBean<Light>('fixed').watts, warningsIn(log)]);
  expect(found).toEqual([1, [expect.stringContaining('"fixed" is frozen')]]);
});

test('a runner without a declared type runs beside one that has it', async () => {
  const ran = [];
  @Component()
  class Job extends CommandLineRunner {
    run() {
      ran.push(this);
    }
  }
  @Configuration()
  class Own {
    @Bean() other() {
      return new Job();
    }
  }
  await start([Job, Own]);
  expect(ran).toHaveLength(2);
});
