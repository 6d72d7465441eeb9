import path from 'node:path';
import vm from 'node:vm';
import * as core from '@vernal/core';
import { ownAnnotations } from '@vernal/core/internal';
import { transformSync } from 'esbuild';
import { requireOnce } from '#testing/outside';
import { started } from '../factory/bean-factory.fixture';
import { DecoratedFile } from './decorated-file';

const ts = requireOnce('typescript');

const { createDecorator, findAnnotation } = core;
const Tag = createDecorator({ name: 'Tag', on: ['class', 'method'], attributes: (label: string) => label });
class Clock {}

const REPLACERS = {
  'a subclass': (Base) =>
    class extends Base {
      isWrapped = true;
    },
  'a named subclass that forwards': (Base) =>
    class Wrapper extends Base {
      constructor(...args) {
        super(...args);
        this.isWrapped = true;
      }
    },
  'a proxy': (Base) =>
    new Proxy(Base, {
      construct: (...args) => Object.assign(Reflect.construct(...args) as object, { isWrapped: true }),
    }),
  'a function': (Base) => {
    function make(...args) {
      return Object.assign(new Base(...args), { isWrapped: true });
    }
    make.prototype = Base.prototype;
    return make;
  },
};

const tsc = (experimentalDecorators: boolean) => (source: string) =>
  ts.transpileModule(source, {
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      experimentalDecorators,
      emitDecoratorMetadata: experimentalDecorators,
    },
  }).outputText;
const esbuild = (source: string) => transformSync(source, { loader: 'ts', target: 'es2022' }).code;

let files = 0;

function load(compile: (source: string) => string, source: string, more = {}) {
  const filename = path.resolve(`replaced-${files++}.js`);
  const scope = { ...core, Tag, Clock, Symbol, Reflect, ...more };
  const run = vm.compileFunction(`${compile(source)}\nreturn Shop;`, Object.keys(scope), { filename });
  return { Shop: run(...Object.values(scope)), filename };
}

describe.each([
  ['experimental', tsc(true)],
  ['standard', tsc(false)],
  ["esbuild's standard", esbuild],
])('under %s decorators', (_dialect, compile) => {
  describe.each(Object.entries(REPLACERS))('a class replaced by %s', (_kind, Wrap) => {
    test.each(["@Wrap @Tag('a') @Lazy()", "@Tag('a') @Wrap @Lazy()", "@Tag('a') @Lazy() @Wrap"])(
      'takes its name, its place and its decorators: %s',
      async (decorators) => {
        const source = `${decorators} class Shop { @Autowired(Clock) clock; @PostConstruct() open() { this.isOpen = true; } }`;
        const { Shop, filename } = load(compile, source, { Wrap });

        expect(DecoratedFile.classesIn(filename)).toEqual([Shop]);
        expect(
          ownAnnotations(Shop)
            .filter(({ target }) => target === 'class')
            .map((use) => use.decorator),
        ).toEqual([Tag, core.Lazy]);
        const factory = await started([Clock, Shop]);
        expect(factory.getBean('shop')).toMatchObject({ isWrapped: true, isOpen: true, clock: factory.getBean(Clock) });
      },
    );
  });

  test('what a composed decorator returns is passed on, in the order written', () => {
    const adding = (text) => (subject, key, descriptor) =>
      descriptor ? { ...descriptor, value: () => text + descriptor.value() } : () => text + subject();
    const Guarded = createDecorator({
      name: 'Guarded',
      on: ['method'],
      composes: () => [adding('a'), Tag('x'), adding('b')],
    });
    const Audited = createDecorator({
      name: 'Audited',
      on: ['class'],
      composes: () => [REPLACERS['a subclass'], Tag('y')],
    });
    const { Shop } = load(compile, `@Audited() class Shop { @Guarded open() { return 'c'; } }`, { Guarded, Audited });

    expect([new Shop().open(), new Shop().isWrapped, Shop.name]).toEqual(['abc', true, 'Shop']);
    expect([findAnnotation(Shop, Tag, 'open'), findAnnotation(Shop, Tag), findAnnotation(Shop, Audited)]).toEqual([
      'x',
      'y',
      true,
    ]);
  });
});

test.each(Object.entries(REPLACERS))(
  '%s is given the emitted arguments of the class that it replaces',
  async (_kind, Wrap) => {
    const { Shop } = load(tsc(true), `@Wrap @Tag('a') class Shop { constructor(readonly clock: Clock) {} }`, { Wrap });
    expect((await started([Clock, Shop])).getBean<{ clock: unknown }>(Shop).clock).toBeInstanceOf(Clock);
  },
);

test('composed initialisers of a field and an accessor run as they would if they were written', () => {
  const field =
    (text) =>
    (_value, { kind }) =>
      kind === 'field' ? (value) => value + text : { init: (value) => value + text };
  const Both = createDecorator({ name: 'Both', on: ['field'], composes: () => [field('1'), field('2')] });
  const source = `class Shop { @Both() a = ''; @field('1') @field('2') b = ''; @Both() accessor c = ''; @field('1') @field('2') accessor d = ''; }`;
  const shop = new (load(tsc(false), source, { Both, field }).Shop)();
  expect([shop.a, shop.c]).toEqual([shop.b, shop.d]);
  expect(shop.a).toHaveLength(2);
});

test("a class with none of Vernal's decorators, and an unrelated replacement, are left as they are", () => {
  class Other {}
  expect(load(tsc(true), '@Wrap class Shop {}', { Wrap: REPLACERS['a named subclass that forwards'] }).Shop.name).toBe(
    'Wrapper',
  );
  load(tsc(true), `@Swap @Tag('a') class Shop {}`, { Swap: () => Other });
  expect([Other.name, ownAnnotations(Other)]).toEqual(['Other', []]);
});
