import path from 'node:path';
import vm from 'node:vm';
import * as core from '@vernal/core';
import { declarationOf, ownAnnotations } from '@vernal/core/internal';
import { transformSync } from 'esbuild';
import { requireOnce } from '#testing/outside';
import { factoryOf, started, thrownBy } from '../factory/bean-factory.fixture';
import { DecoratedFile } from './decorated-file';

const ts = requireOnce('typescript');

const { createDecorator, findAnnotatedMethods, findAnnotation, getAnnotations } = core;
const Tag = createDecorator({
  name: 'Tag',
  on: ['class', 'method', 'field', 'parameter'],
  attributes: (label: string = 'none') => label,
});
const Special = createDecorator({ name: 'Special', on: ['class', 'method'], composes: () => [Tag('composed')] });
const Nested = createDecorator({ name: 'Nested', on: ['class'], composes: () => [Special] });
const Uses = createDecorator({ name: 'Uses', on: ['class'], takesClass: true, attributes: (type) => type });
const Handler = createDecorator({ name: 'Handler', on: ['method'], attributes: (type = undefined) => type });
const Wrapped =
  () =>
  (...args) =>
    Tag('wrapped')(...args);

const typescript = (experimentalDecorators: boolean) => (source: string) =>
  ts.transpileModule(source, { compilerOptions: { target: ts.ScriptTarget.ES2022, experimentalDecorators } })
    .outputText;
const esbuild = (experimentalDecorators: boolean) => (source: string) =>
  transformSync(source, {
    loader: 'ts',
    target: 'es2022',
    tsconfigRaw: { compilerOptions: { experimentalDecorators } },
  }).code;
const STANDARD = [
  ['TypeScript, standard', typescript(false)],
  ['esbuild, standard', esbuild(false)],
] as const;
const EXPERIMENTAL = [
  ['TypeScript, experimental', typescript(true)],
  ['esbuild, experimental', esbuild(true)],
] as const;

let files = 0;

/** Compiles and runs a file, and gives its `Shop` class. */
function load(compile: (source: string) => string, source: string) {
  const filename = path.resolve(`shop-${files++}.js`);
  const scope = { ...core, Tag, Special, Nested, Uses, Handler, Wrapped, Clock, Symbol };
  const Shop = vm.compileFunction(`${compile(source)}\nreturn Shop;`, Object.keys(scope), { filename })(
    ...Object.values(scope),
  );
  return { Shop, filename };
}

class Clock {}
const tags = (type) =>
  getAnnotations(type, Tag)
    .map(
      (use) =>
        `${use.isStatic ? 'static ' : ''}${use.target} ${use.member ?? use.declaringClass.name}: ${use.attributes}`,
    )
    .sort();

describe.each([...STANDARD, ...EXPERIMENTAL])('compiled by %s', (_title, compile) => {
  test('a decorator works bare and called, on every kind of element', () => {
    const { Shop } = load(
      compile,
      `@Tag class Shop {
      @Tag a = 1; @Tag('x') b; @Tag() c() {} @Tag d() {} @Tag static e() {} @Tag static f; @Tag set g(value) {}
    }`,
    );
    expect(tags(Shop)).toEqual([
      'class Shop: none',
      'field a: none',
      'field b: x',
      'field g: none',
      'method c: none',
      'method d: none',
      'static field f: none',
      'static method e: none',
    ]);
    expect(new Shop().a).toBe(1);
  });

  test('stacked decorators are read from the top down, and methods in declaration order', () => {
    const { Shop } = load(
      compile,
      `@Tag('top') @Tag('bottom') class Shop { @Tag('1') @Tag('2') z() {} @Tag('3') a() {} }`,
    );
    expect(findAnnotation(Shop, Tag)).toBe('top');
    expect(findAnnotatedMethods(Shop, Tag).map((use) => use.attributes)).toEqual(['1', '2', '3']);
  });

  test('a subclass inherits and hides, and leaves its superclass as it is', () => {
    const { Shop } = load(
      compile,
      `
      @Tag('base') class Base { @Tag('kept') a() {} @Tag('old') b() {} }
      class Middle extends Base {}
      class Shop extends Middle { @Tag('new') b() {} }`,
    );
    expect(findAnnotatedMethods(Shop, Tag).map((use) => use.attributes)).toEqual(['kept', 'new']);
    expect([findAnnotation(Shop, Tag), findAnnotation(Object.getPrototypeOf(Shop), Tag, 'b')]).toEqual(['base', 'old']);
  });

  test('a class as an argument is not mistaken for the decorated one', () => {
    const { Shop } = load(compile, `@Uses(Clock) class Shop { @Handler(Clock) on() {} }`);
    expect([findAnnotation(Shop, Uses), findAnnotation(Shop, Handler, 'on'), ownAnnotations(Clock)]).toEqual([
      Clock,
      Clock,
      [],
    ]);
  });

  test('a composed decorator applies what it stands for, and each class is placed in the file that declares it', () => {
    const { Shop, filename } = load(
      compile,
      `@Nested class First {} @Wrapped() class Second {} @Tag @Special() class Shop { @Special m() {} }`,
    );
    const classes = DecoratedFile.classesIn(filename);
    expect(classes.map((type) => [type.name, findAnnotation(type, Tag)])).toEqual([
      ['First', 'composed'],
      ['Second', 'wrapped'],
      ['Shop', 'none'],
    ]);
    expect(findAnnotatedMethods(Shop, Tag)).toMatchObject([{ attributes: 'composed', place: { file: filename } }]);
    const [first, second, third] = classes.map((type) => declarationOf(type).line);
    expect(first < second && second < third).toBe(true);
  });

  test('a misplaced decorator is refused', () => {
    const error = thrownBy(() => load(compile, `class Shop { @Handler a; }`));
    expect([error.code, error.description, error.action]).toEqual([
      'DECORATOR_MISPLACED',
      '@Handler cannot go on a field.',
      'Put it on a method.',
    ]);
  });

  test('beans are wired without type metadata, and its absence is explained', async () => {
    const { Shop } = load(
      compile,
      `class Shop { @Autowired(Clock) clock; @Value('80') port = 0; @PostConstruct open() { this.port++; } }`,
    );
    expect({ ...factoryOf([Shop, Clock]).getBean(Shop) }).toStrictEqual({ clock: new Clock(), port: 81 });
    for (const source of ['class Shop { @Autowired clock: Clock }', '@Tag class Shop { constructor(clock: Clock) {} }'])
      await expect(started([load(compile, source).Shop, Clock])).rejects.toMatchObject({ code: 'METADATA_MISSING' });
  });
});

test.each(STANDARD)(
  'compiled by %s, #private members and accessors are injected and called',
  async (_title, compile) => {
    const { Shop } = load(
      compile,
      `
    class Base { log = []; @PostConstruct #open() { this.log.push('base'); } }
    class Shop extends Base {
      @Autowired(Clock) #clock;
      @Value('80') accessor #port = 0;
      @Autowired(Clock) #use(clock) { this.log.push(clock === this.#clock); }
      @PostConstruct #open() { this.log.push(this.#port); }
      @PreDestroy() #shut() { this.log.push('shut'); }
    }`,
    );
    const factory = factoryOf([Shop, Clock]);
    const { log } = factory.getBean(Shop);
    await factory.destroySingletons();
    expect(log).toEqual([true, 'base', 80, 'shut']);
  },
);

test.each(EXPERIMENTAL)('compiled by %s, parameters are decorated bare and called', (_title, compile) => {
  const { Shop } = load(compile, `class Shop { constructor(a, @Tag b) {} m(@Tag('x') c) {} static s(@Tag d) {} }`);
  const uses = getAnnotations(Shop, Tag).map((use) => [use.member, use.parameterIndex, use.isStatic, use.attributes]);
  expect(uses).toEqual([
    ['m', 0, false, 'x'],
    ['s', 0, true, 'none'],
    [undefined, 1, false, 'none'],
  ]);
});

describe('in plain JavaScript', () => {
  test('decorators are called by hand', () => {
    const { Shop, filename } = load(
      (source) => source,
      `class Shop { constructor(first) { this.first = first; } open() { this.isOpen = true; } }
      Tag(Shop);
      Autowired(Clock)(Shop, undefined, 0);
      Autowired(Clock)(Shop.prototype, 'second');
      PostConstruct(Shop.prototype, 'open');`,
    );
    expect({ ...factoryOf([Shop, Clock]).getBean(Shop) }).toStrictEqual({
      first: new Clock(),
      second: new Clock(),
      isOpen: true,
    });
    expect(declarationOf(Shop)).toEqual({ file: filename, line: 2, column: 7 });
  });

  test('a mark that is given no class is refused', () => {
    expect(thrownBy(() => Tag()({})).code).toBe('DECORATOR_MISPLACED');
  });
});

test('a standard decorator without decorator metadata names the compiler that has it', () => {
  expect(() => Tag(undefined, { kind: 'field', name: 'a', addInitializer() {} })).toThrow(/TypeScript 5.2/);
});
