import { Autowired, getParameters } from '@vernal/core';
import { started } from '../factory/bean-factory.fixture';
import { SourceText } from './source-text';

const Timed = (_target, _key, descriptor) => {
  const inner = descriptor.value;
  descriptor.value = function (...args) {
    return inner.apply(this, args);
  };
};
const Bound = (_target, _key, { value }) => ({
  get() {
    return value.bind(this);
  },
});
const WithSession = (_target, _key, descriptor) => {
  const inner = descriptor.value;
  descriptor.value = function (id) {
    return inner.call(this, id, 'session');
  };
};
const find = (text) => text;

class Shelf {
  label = find('find(decoy) {');
  @Timed static find(everywhere: boolean) {
    return everywhere;
  }
  @Timed async find(id: number, { deep }, limit = 10) {
    return [id, deep, limit];
  }
  @Bound count(kind: string) {
    return kind;
  }
  @WithSession save(id: number, session: string) {
    return [id, session];
  }
  get size() {
    return 1;
  }
}

test('a wrapped method has the parameters that were written, also in a subclass', () => {
  expect(getParameters(class extends Shelf {}, 'find')).toEqual([
    { name: 'id', type: Number, hasDefault: false },
    { name: undefined, type: undefined, hasDefault: false },
    { name: 'limit', type: Number, hasDefault: true },
  ]);
  expect(getParameters(Shelf, 'count')).toMatchObject([{ name: 'kind' }]);
  expect(
    [SourceText.ofMethod(Shelf, 'find'), SourceText.ofMethod(Shelf, 'find', true)].map((method) => [
      method.parameterCount,
      method.isAsync,
    ]),
  ).toEqual([
    [3, true],
    [1, false],
  ]);
});

test('a wrapper that supplies an argument keeps its own list, and an accessor is no method', () => {
  expect(getParameters(Shelf, 'save')).toMatchObject([{ name: 'id' }]);
  expect(SourceText.ofMethod(Shelf, 'size')).toBeUndefined();
});

test("a wrapped method is injected by its parameters' types and names, from above and below", async () => {
  class Lamp {}
  class Desk {
    given = [];
    @Autowired() @Timed one(left: Lamp) {
      this.given.push(left);
    }
    @Timed @Autowired() two(right: Lamp) {
      this.given.push(right);
    }
    @Autowired() @Bound three(left: Lamp) {
      this.given.push(left);
    }
  }
  const factory = await started({ left: Lamp, right: Lamp, desk: Desk });
  expect(factory.getBean(Desk).given.map((lamp) => lamp === factory.getBean('left'))).toEqual([true, false, true]);
});
