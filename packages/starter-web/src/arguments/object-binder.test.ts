import { Transform, Type } from 'class-transformer';
import { IsEmail, IsInt, IsOptional, Min, MinLength, ValidateNested } from 'class-validator';
import { z } from 'zod';
import {
  GetMapping,
  ModelAttribute,
  modelAttribute,
  PostMapping,
  RequestBody,
  requestBody,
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
