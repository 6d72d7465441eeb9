import { SourceText } from './source-text';

const names = (fn) => SourceText.of(fn).parameters?.map((p) => `${p.name ?? '?'}${p.hasDefault ? '=' : ''}`);

test('a required parameter after a default is still required', () => {
  class Till {
    constructor(_a = 1, _b: string, { c = 2 }: { c?: number }, [d] = [1], ..._rest: unknown[]) {
      void [c, d];
    }
  }
  expect(names(Till)).toEqual(['_a=', '_b', '?', '?=']);
});

test('strings, comments, regular expressions and nested classes do not pass for the constructor', () => {
  class Till {
    note = 'constructor(x) {';
    pattern = /[{(']constructor(y)/;
    // constructor(z) {
    Inner = class {
      constructor(readonly w: number) {}
    };
    constructor(readonly real = ')') {}
  }
  expect(names(Till)).toEqual(['real=']);
});

test('a class without a constructor, or with one that only forwards, declares nothing', () => {
  class Base {}
  class Forwarding extends Base {
    constructor(...args: []) {
      super(...args);
    }
  }
  class Own extends Base {
    constructor() {
      super();
    }
  }
  expect([names(Base), names(Forwarding), names(Own)]).toEqual([undefined, undefined, []]);
});

test('a literal default gives its type', () => {
  const fn = (_a = 80, _b = 'x', _c = false, _d = 1n, _e = 60 * 1000, _f = new Date()) => 0;
  expect(SourceText.of(fn).parameters!.map((p) => p.defaultType)).toEqual([
    Number,
    String,
    Boolean,
    BigInt,
    Number,
    undefined,
  ]);
});
