import {
  Bean,
  Component,
  Configuration,
  ConfigurationProperties,
  ConversionService,
  PostConstruct,
} from '@vernal/boot';
import { Property, Value } from '@vernal/boot';
import { start } from '../quiet-application.fixture';
import { ConfigurationPropertiesBinding } from './converter-beans';

const started = (yaml: string, classes) => start(classes, { files: { 'application.yml': yaml } });

class Money {
  constructor(
    readonly cents = 0,
    readonly currency = '',
  ) {}
}

@ConfigurationProperties('bank')
class Bank {
  currency = 'EUR';
}

@ConfigurationPropertiesBinding(Money)
class MoneyConverter {
  factor = 0;
  constructor(private readonly bank: Bank) {}

  @PostConstruct() async load() {
    this.factor = await Promise.resolve(100);
  }

  convert(text: string) {
    if (!/^\d+$/.test(text)) throw new Error('not money');
    return new Money(Number(text) * this.factor, this.bank.currency);
  }
}

@ConfigurationProperties('shop')
class Shop {
  fee = new Money();
  @Property({ listOf: Money }) steps = [];
}

test('a bean with dependencies and a slow set-up converts for properties, @Value and the environment', async () => {
  @Component()
  class Till {
    @Value('${shop.fee}') fee: Money;
  }
  const context = await started('shop: {fee: 1, steps: "2, 3"}\nbank.currency: NOK', [
    Till,
    Shop,
    MoneyConverter,
    Bank,
  ]);
  const one = new Money(100, 'NOK');
  expect(context.getBean(Shop)).toEqual({ fee: one, steps: [new Money(200, 'NOK'), new Money(300, 'NOK')] });
  expect([context.getBean(Till).fee, context.getEnvironment().getProperty('shop.fee', Money)]).toEqual([one, one]);
});

test('its type can still be given field by field', async () => {
  const context = await started('shop: {fee.cents: 5, steps: [1, {currency: CHF}]}', [Shop, MoneyConverter, Bank]);
  expect(context.getBean(Shop)).toEqual({ fee: new Money(5), steps: [new Money(100, 'EUR'), new Money(0, 'CHF')] });
});

test("a child application has its parent's", async () => {
  const parent = await started('', [MoneyConverter, Bank]);
  expect((await start(Shop, { parent, args: ['--shop.fee=2'] })).getBean(Shop).fee).toEqual(new Money(200, 'EUR'));
});

test('a refused value is reported with its line', async () => {
  await expect(started('shop.fee: much', [Shop, MoneyConverter, Bank])).rejects.toThrow(
    /must be a valid Money[^]*application.yml:1/,
  );
});

function converting(converter) {
  @Configuration()
  class Converters {
    @Bean()
    @ConfigurationPropertiesBinding(Money)
    money() {
      return converter;
    }

    @Bean()
    conversionService(): ConversionService {
      return new ConversionService();
    }
  }
  return Converters;
}

test("a @Bean method may return a function, also beside a conversion service of the application's", async () => {
  const context = await started('shop.fee: 7', [Shop, converting((text) => new Money(Number(text)))]);
  expect(context.getBean(Shop).fee).toEqual(new Money(7));
});

test.each([
  ['has no convert(text) method', [converting({})]],
  ['returned a promise', [converting(async () => new Money())]],
  ['is for the same type as', [converting(String), MoneyConverter, Bank]],
])('a converter that %s stops the start', async (flaw, classes) => {
  await expect(started('shop.fee: 7', [Shop, ...classes])).rejects.toThrow(flaw);
});
