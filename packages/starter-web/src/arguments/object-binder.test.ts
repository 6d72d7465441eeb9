import { Component } from '@vernal/boot';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import {
  IsBoolean,
  IsDateString,
  IsEmail,
  IsInt,
  IsNumberString,
  IsOptional,
  Min,
  MinLength,
  Validate,
  ValidateIf,
  ValidateNested,
  ValidatorConstraint,
} from 'class-validator';
import { z } from 'zod';
import {
  GetMapping,
  ModelAttribute,
  modelAttribute,
  MultipartFile,
  PostMapping,
  RequestBody,
  requestBody,
  RequestParam,
  RestController,
} from '../index';
import { expectAnswers, serve } from '../web.fixture';

function taking(type) {
  @RestController()
  class Bodies {
    @PostMapping({ args: [requestBody(type)] }) post(body) {
      return { ...body, shown: body.shown };
    }
  }
  return Bodies;
}

const fieldsOf = ({ body }) => body.errors.map(({ field }) => field);

test("a body's values reach setters and may be null, and cannot replace what is only read or called", () => {
  class Label {
    #size = 0;
    name: string | null = 'unnamed';
    serial = 0n;
    print = () => 'own';
    get size() {
      return this.#size;
    }
    set size(size: number) {
      this.#size = size * 2;
    }
    get shown() {
      return `${this.#size} ${this.print()}`;
    }
  }
  return serve([taking(Label)], async ({ call }) => {
    expect((await call('/', { json: { name: null, size: '4', shown: 'x', print: 'x', serial: '5' } })).body).toEqual({
      name: null,
      serial: 5,
      shown: '8 own',
    });
    expect(fieldsOf(await call('/', { json: { serial: 1e30 } }))).toEqual(['serial']);
  });
});

describe('class-validator', () => {
  class Address {
    @MinLength(2) city: string;
  }
  class Person {
    @IsEmail() email: string;
  }
  class Member extends Person {
    @IsInt() @Min(1) age: number;
    @IsOptional() @ValidateNested() home: Address;
  }

  test('checks a body class, what it inherits and what it holds', () =>
    serve([taking(Member)], async ({ call }) => {
      const good = { email: 'a@b.example', age: 3, home: { city: 'Ely' } };
      expect((await call('/', { json: good })).body).toEqual(good);
      expect(fieldsOf(await call('/', { json: { email: 'a', age: 0, home: { city: '' } } })).sort()).toEqual([
        'age',
        'email',
        'home.city',
      ]);
    }));

  test('checks each item of a list, and a model', () => {
    @RestController()
    class Many {
      @PostMapping() post(@RequestBody([Address]) all) {
        return all;
      }
      @GetMapping() get(@ModelAttribute() member: Member) {
        return member;
      }
    }
    return serve([Many], async ({ call }) => {
      expect(fieldsOf(await call('/', { json: [{ city: 'Ely' }, { city: 'x' }] }))).toEqual(['[1].city']);
      expect((await call('/?email=a@b.example&age=3&home.city=Ely')).body).toEqual({
        email: 'a@b.example',
        age: 3,
        home: { city: 'Ely' },
      });
      expect(fieldsOf(await call('/?email=a@b.example&age=0'))).toEqual(['age']);
    });
  });

  test('is reported where the class is not known at run time', () => {
    @RestController()
    class Lists {
      @PostMapping() post(@RequestBody() _all: Address[]) {}
    }
    return serve([Lists], ({ log }) => expect(log.text).toMatch(/WARN.*Lists.post has no class at run time.*\[Book\]/));
  });

  test("gets what class-transformer's decorators make", () => {
    class Tour {
      @Transform(({ value }) => value.trim()) @MinLength(2) name: string;
      @Type(() => Address) @ValidateNested({ each: true }) stops: Address[];
    }
    return serve([taking(Tour)], async ({ call }) => {
      expect((await call('/', { json: { name: ' Fens ', stops: [{ city: 'Ely' }] } })).body).toEqual({
        name: 'Fens',
        stops: [{ city: 'Ely' }],
      });
      expect(fieldsOf(await call('/', { json: { name: ' x ', stops: [{ city: 'Ely' }, { city: '' }] } }))).toEqual([
        'name',
        'stops[1].city',
      ]);
    });
  });

  test('judges the type of a field that has a default, and a default converts where it judges none', () => {
    class Page {
      @IsInt() size = 1;
      @Min(1) number = 1;
    }
    return serve([taking(Page)], async ({ call }) => {
      expect(fieldsOf(await call('/', { json: { size: '5' } }))).toEqual(['size']);
      expect((await call('/', { json: { number: '5' } })).body).toEqual({ size: 1, number: 5 });
    });
  });

  test('gets text where it asks for text', () => {
    class Range {
      @IsDateString() from: Date;
      @IsNumberString() days: number;
    }
    @RestController()
    class Ranges {
      @GetMapping() get(@ModelAttribute() range: Range) {
        return range;
      }
    }
    const json = { from: '2020-01-02', days: '3' };
    return serve([Ranges, taking(Range)], async ({ call }) => {
      expect([(await call('/', { json })).body, (await call('/?from=2020-01-02&days=3')).body]).toEqual([json, json]);
    });
  });

  test('is left to go into a field with @ValidateNested, once or not at all', () => {
    let checks = 0;
    class Link {
      @ValidateIf(() => ++checks < 0) @MinLength(1) name: string;
      @IsOptional() @ValidateNested() next: Link;
      @ValidateIf(() => false) @ValidateNested() home: Address;
    }
    return serve([taking(Link)], async ({ call }) => {
      expect((await call('/', { json: { next: { next: {} }, home: { city: '' } } })).status).toBe(200);
      expect(checks).toBe(3);
    });
  });

  test('uses a constraint that is a bean', () => {
    @Component()
    class Names {
      taken = ['ada'];
    }
    @Component()
    @ValidatorConstraint({ async: true })
    class IsFree {
      constructor(private readonly names: Names) {}
      validate = async (name) => !this.names.taken.includes(name);
    }
    class SignUp {
      @Validate(IsFree) @MinLength(2) name: string;
    }
    return serve([Names, IsFree, taking(SignUp)], async ({ call }) => {
      const statusFor = async (name) => (await call('/', { json: { name } })).status;
      expect([await statusFor('ada'), await statusFor('bob'), await statusFor('b')]).toEqual([400, 200, 400]);
    });
  });

  describe('a field that the class does not declare', () => {
    class Trip {
      @Type(() => Address) @ValidateNested({ each: true }) stops: Address[];
      @Expose({ name: 'to' }) @Type(() => Address) goal: Address;
      @Exclude({ toClassOnly: true }) owner = 'me';
      note?: string;
    }
    class Plain {
      name = '';
    }
    const member = { email: 'a@b.example', age: 3, home: { city: 'Ely' } };
    const stuffed = { ...member, role: 'admin', home: { city: 'Ely', id: 7 } };
    const answer = (type, policy, json) =>
      serve([taking(type), ...(policy ? [`spring.mvc.unknown-fields=${policy}`] : [])], async ({ call, log }) => {
        const response = await call('/', { json });
        expect(log.text).not.toContain('WARN');
        return response.status === 200 ? response.body : fieldsOf(response);
      });

    test.each([
      [Member, undefined, stuffed, member],
      [Member, 'keep', stuffed, stuffed],
      [Member, 'refuse', stuffed, ['home.id']],
      [Member, 'refuse', member, member],
      [Plain, undefined, { name: 'a', role: 'admin' }, { name: 'a', role: 'admin' }],
      [Plain, 'drop', { name: 'a', role: 'admin' }, { name: 'a' }],
      [Plain, 'refuse', { role: 'admin' }, ['role']],
      [
        Trip,
        undefined,
        { stops: [{ city: 'Ely', id: 1 }], to: { city: 'Rye', id: 2 }, note: 'n', owner: 'you', role: 'admin' },
        { stops: [{ city: 'Ely' }], goal: { city: 'Rye' }, note: 'n', owner: 'me' },
      ],
    ])('of %p, under the policy %s', async (type, policy, json, expected) => {
      expect(await answer(type, policy, json)).toEqual(expected);
    });

    test('is dropped from a query, and never refused there', () => {
      @RestController()
      class Queries {
        @GetMapping() get(@RequestParam() address: Address) {
          return address;
        }
      }
      return expectAnswers([Queries, 'spring.mvc.unknown-fields=refuse'], {
        '/?city=Ely&utm_source=mail': { city: 'Ely' },
        '/?city=x': 400,
      });
    });

    test('is named once where the compiler leaves no trace of fields', () => {
      class Old {}
      MinLength(1)(Old.prototype, 'name');
      return serve([taking(Old)], async ({ call, log }) => {
        for (const note of ['a', 'b'])
          expect((await call('/', { json: { name: 'n', note } })).body).toEqual({ name: 'n' });
        expect(log.text.match(/WARN.*Old was sent "note".*@Allow/g)).toHaveLength(1);
      });
    });
  });
});

describe('@Transform', () => {
  class Price {
    @Transform(({ value }) => Number(value) * 100) @IsOptional() @IsInt() cents?: number;
  }
  class Filter {
    @Transform(({ value }) => value === 'true') @IsOptional() @IsBoolean() active?: boolean;
    @Transform(({ value }) => value.split(',')) tags?: string[];
    @Expose({ name: 'per_page' }) @Type(() => Number) size: number;
    @Type(() => Price) @IsOptional() @ValidateNested() price?: Price;
    @IsOptional() photo?: MultipartFile;
  }
  class Unchecked {
    @Transform(({ value }) => `${value}!`) name = '';
    count = 0;
  }
  @RestController()
  class Filters {
    @GetMapping() get(@ModelAttribute() { active, tags, size, price }: Filter) {
      return { active, tags, size, cents: price?.cents };
    }
    @PostMapping({ consumes: 'multipart/form-data' }) async post(@ModelAttribute() { photo }: Filter) {
      return [photo instanceof MultipartFile, photo.size];
    }
  }

  test('gets text as it came, once, and only if it came', () =>
    expectAnswers([Filters], {
      '/?active=true&tags=a,b&per_page=5&price.cents=2': { active: true, tags: ['a', 'b'], size: 5, cents: 200 },
      '/': {},
    }));

  test('leaves a file of the form as it is', () =>
    serve([Filters], async ({ call }) => {
      const body = new FormData();
      body.set('photo', new Blob(['abc']), 'a.txt');
      expect((await call('/', { method: 'POST', body })).body).toEqual([true, 3]);
    }));

  test('is spared an object with very many fields', () =>
    serve([taking(Price)], async ({ call }) => {
      const wide = Object.fromEntries(Array.from({ length: 10_001 }, (_, at) => [`k${at}`, 0]));
      expect((await call('/', { json: { notes: [wide] } })).status).toBe(400);
    }));

  test('works without class-validator', () =>
    serve([taking(Unchecked)], async ({ call }) => {
      expect((await call('/', { json: { name: 'a', count: '2' } })).body).toEqual({ name: 'a!', count: 2 });
    }));
});

describe('@ModelAttribute', () => {
  class Search {
    shelf = 0;
    open = false;
    tags: string[] = [];
    price = { from: 0 };
  }
  const Order = z.object({ lines: z.array(z.object({ count: z.int() })) });
  @RestController()
  class Models {
    @GetMapping('/shelves/{shelf}') find(@ModelAttribute() search: Search) {
      return [search instanceof Search, search.shelf, search.open, search.tags];
    }
    @GetMapping('/orders', { args: [modelAttribute(Order)] }) order(order) {
      return order;
    }
  }

  test('binds the query and the path to a class or a schema, with names that nest', () =>
    expectAnswers([Models], {
      '/shelves/4?shelf=5&open=on&tags=a': [true, 4, true, ['a']],
      '/shelves/4?open=&tags=a&tags=b': [true, 4, false, ['a', 'b']],
      '/shelves/4?open=maybe': 400,
      '/orders?lines[0].count=1&lines[1].count=2': { lines: [{ count: 1 }, { count: 2 }] },
      '/orders?lines[4000000000].count=1': 400,
      '/orders?lines[0].count=1&lines.length=9': 400,
      '/orders?lines=1&lines[0].count=1': 400,
      '/shelves/4?__proto__.open=on': 400,
    }));
});
