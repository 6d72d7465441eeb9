import fc from 'fast-check';
import { VernalError } from '@vernal/core';
import { Environment } from '../environment/environment';
import { MapPropertySource } from '../environment/map-property-source';
import { CompiledText } from './compiled-text';

class Shop {
  #secretCount = 3;
  name = 'corner';
  tags = ['a', 'b'];
  owner = null;
  hours = { mon: 8 };
  stock = new Map([['pen', 4]]);
  get count() {
    return this.#secretCount;
  }
  getCity() {
    return 'Bern';
  }
  price(item, times = 1) {
    return item.length * times;
  }
  fail() {
    throw new Error('closed');
  }
  kind() {
    return Object;
  }
  host() {
    return process;
  }
}

const environmentOf = (properties) => new Environment([new MapPropertySource('test', properties)]);
const compile = (text, properties = {}) => new CompiledText(text, environmentOf(properties));

function valueOf(text, properties = {}) {
  const beans = { shop: new Shop(), 'my.shop': new Shop(), order: 7, environment: environmentOf(properties) };
  const compiled = compile(text, properties);
  return compiled.evaluate(compiled.beanNames.map((name) => beans[name]));
}

function failureOf(text, properties?) {
  try {
    valueOf(text, properties);
  } catch (error) {
    return error;
  }
  throw new Error(`${text} did not fail`);
}

describe('an expression', () => {
  it.each([
    ['1 + 2 * 3', 7],
    ['(1 + 2) * -3', -9],
    ['7 / 2', 3.5],
    ['7 mod 4 + 8 DIV 2', 7],
    ['2 ^ 3 * 2', 16],
    ['60 * 1000L + 0x10 + 1e2 + .5', 60116.5],
    ["'it''s ' + \"a\" + 1", "it's a1"],
    ["'}' + '#{'", '}#{'],
    ['1 lt 2 and 2 le 2 and 3 gt 2 AND 3 ge 3 and 1 eq 1 and 1 ne 2', true],
    ["'a' < 'b' && 1 !== 2", true],
    ["1 == '1'", false],
    ['not true or !false', true],
    ['not(1 > 2)', true],
    ['true or false and false', true],
    ['false and shop.fail()', false],
    ["1 > 2 ? 'a' : 2 > 1 ? 'b' : 'c'", 'b'],
    ["null ?: '' ?: 'last'", 'last'],
    ['0 ?: 1', 0],
    ['null', null],
    ["'a12' matches '[a-z]\\d+' and not ('a12x' matches 'a1|2x')", true],
    ['{1, 2, {3}}', [1, 2, [3]]],
    ['{}', []],
    ["[1, 'a'][1]", 'a'],
    ["{size: 1, 'a b': true ? 1 : 2}", { size: 1, 'a b': 1 }],
    ['{:}', {}],
    ['{1, 2}.contains(2) and {1, 2} == {1, 2}', true],
    ["'a,b'.split(',')", ['a', 'b']],
    ["'Ab'.equalsIgnoreCase('aB') and 'ab'.length() == 2 and ''.isEmpty() and 'a'.equals('a')", true],
    ['shop.name.toUpperCase()', 'CORNER'],
    ['@shop.count + order', 10],
    ["@'my.shop'.price('pen', 2)", 6],
    ['shop.city', 'Bern'],
    ["shop.tags[1] + shop.hours['mon'] + shop.stock['pen'] + shop.stock.size()", 'b841'],
    ["shop.hours['sun'] ?: shop.unset ?: shop.tags[5] ?: 'none'", 'none'],
    ['shop.owner?.name.trim()', null],
    ['shop.unset == null', true],
  ])('evaluates %s', (source, expected) => {
    expect(valueOf(`#{${source}}`)).toEqual(expected);
  });

  it('becomes text when it is not the whole text', () => {
    expect(valueOf('${a}-#{1 + 1}#{null}/#{{1, 2}}', { a: 'x' })).toBe('x-2/1,2');
    expect(valueOf('')).toBe('');
  });

  it('can be escaped', () => {
    expect(valueOf('\\#{a} \\${b} #{1}')).toBe('#{a} ${b} 1');
  });

  it('declares each bean that it reads once, and no member', () => {
    expect(compile('#{a.b + @c.d(a, e[f])} #{&g}').beanNames).toEqual(['a', 'c', 'e', 'f', '&g']);
  });

  it("leaves an application's own jsep as it was", () => {
    valueOf('#{true and true}');
    expect(require('jsep')('a and b').type).toBe('Compound');
  });

  it('needs no parser for text without one', () => {
    jest.isolateModules(() => {
      jest.doMock('jsep', () => {
        throw new Error('loaded');
      });
      const { CompiledText: Fresh } = require('./compiled-text');
      const resolver = { compile: (text) => new Fresh(text, environmentOf({ a: '#{1}' })) };
      expect(resolver.compile('${a} #').evaluate([])).toBe('#{1} #');
      expect(() => resolver.compile('#{1}')).toThrow('loaded');
      jest.dontMock('jsep');
    });
  });
});

describe('a placeholder', () => {
  it.each([
    ['#{${n} * 2}', 42],
    ['#{${n} + 1}', 22],
    ["#{'${n}' + 1}", '211'],
    ['#{${flag:true} and ${on}}', true],
    ["#{${word} == 'x' and 'a-${word}' == 'a-x'}", true],
    ['#{${id}}', '12345678901234567890'],
    ["#{${none:null} ?: ${none:'d'}}", 'd'],
    ["#{'${none:${word}}'.toUpperCase()}", 'X'],
    ["#{environment['word'] + environment.getProperty('n')}", 'x21'],
    ['${none:#{null}}', null],
    ['${none:#{shop.count}}', 3],
    ['${n:#{shop.fail()}}', '21'],
  ])('is a value in %s', (text, expected) => {
    expect(valueOf(text, { n: '21', on: 'TRUE', word: 'x', id: '12345678901234567890' })).toBe(expected);
  });

  it('is never evaluated, whatever its value', () => {
    const pieces = fc.constantFrom("'", '"', '#{', '}', 'shop.fail()', ' + ', '1', '\\');
    const values = fc.array(pieces).map((parts) => `x${parts.join('')}`);
    fc.assert(fc.property(values, (a) => ['${a}', '#{${a}}', "#{'${a}'}"].every((text) => valueOf(text, { a }) === a)));
  });

  it('needs the beans of its default only while it is not set', () => {
    expect(compile('${url:#{local.url}}').beanNames).toEqual(['local']);
    expect(compile('${url:#{local.url}}', { url: 'x' }).beanNames).toEqual([]);
  });

  it('makes the text unavailable when it is needed and has no value', () => {
    const available = (text) => compile(text, { a: '1', broken: '${none}' }).isAvailable();
    expect(['${none}', '${none:${other}}', '#{${none} + 1}'].filter(available)).toEqual([]);
    expect(['${a}', '${none:}', '${broken}', '\\${none}', '#{true ? 1 : ${none}}'].every(available)).toBe(true);
    expect(failureOf('#{${none}}').code).toBe('PLACEHOLDER_UNRESOLVED');
  });

  it('is described with its origin, and without a secret', () => {
    expect(compile('${a}${db.password}${none:x}', { a: '1', 'db.password': 'hunter2' }).describe()).toMatchSnapshot();
  });
});

describe('the reach of an expression', () => {
  it.each([
    'shop.constructor',
    "''.constructor.constructor('return 1')()",
    "shop['const' + 'ructor']",
    'shop[${name}]',
    "shop[{'constructor'}]",
    'shop.__proto__',
    "shop?.['__proto__']",
    'shop.kind().prototype',
    'shop.kind().getPrototypeOf(shop)',
    "shop.__lookupGetter__('__proto__')",
    'shop.price.call(null, 1)',
    'shop.price.caller',
    'shop.host().pid',
    '{__proto__: shop}',
    "eval('1')",
  ])('excludes %s', (source) => {
    expect(() => valueOf(`#{${source}}`, { name: 'constructor' })).toThrow(/^EXPRESSION_FAILED/);
  });

  it('takes the names of globals for names of beans', () => {
    expect(compile('#{process.pid + globalThis}').beanNames).toEqual(['process', 'globalThis']);
  });
});

describe('a faulty expression', () => {
  it.each([
    '#{}',
    '#{1',
    '#{1 2}',
    '#{1 +}',
    '#{a = 1}',
    '#{a; b}',
    '#{1 | 2}',
    '#{a.b(1 2)}',
    "#{'a}",
    '#{a ? b}',
    '#{new Date()}',
    '#{#root}',
    '#{{a: 1, 2}}',
    '#{${a}',
    '#{a.}',
  ])('is refused when it is compiled: %s', (text) => {
    expect(() => compile(text)).toThrow(/^EXPRESSION_INVALID/);
  });

  it('always fails with an error of ours', () => {
    const words = "shop . ?. ( ) [ ] { } , : ? ?: ' 1 null name tags + - not and matches @ ${a} ${ fail < constructor";
    const sources = fc.array(fc.constantFrom(...words.split(' ')), { maxLength: 7 });
    const explained = (parts) => {
      try {
        valueOf(`#{${parts.join(' ')}}`, { a: 'x' });
        return true;
      } catch (error) {
        return error instanceof VernalError;
      }
    };
    fc.assert(fc.property(sources, explained), { numRuns: 3000 });
  });

  it.each([
    '#{1 +* 2}',
    '#{T(Math).random()}',
    '#{shop.nmae}',
    '#{shop.owner.name}',
    '#{shop.fail()}',
    '#{shop.tags[2]}',
    '#{1 / 0}',
    '#{${n} * 2}',
    '#{${db.password} and true}',
    'a #{shop}',
  ])('says what is wrong with %s', (text) => {
    expect(failureOf(text, { n: 'many', 'db.password': 'hunter2' }).message).toMatchSnapshot();
  });
});
