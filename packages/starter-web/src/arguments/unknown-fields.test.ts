import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import { IsOptional, MinLength, ValidateNested } from 'class-validator';
import { GetMapping, modelAttribute, PostMapping, requestBody, RestController } from '../index';
import { serve } from '../web.fixture';

class Address {
  @MinLength(2) city: string;
}
class Farm extends Address {
  @IsOptional() crop?: string;
}
class Wrapper {
  @Type(() => Address) address: Address;
}
class Shapes {
  #kept?: Address;
  @IsOptional() @Type(() => Address) @ValidateNested() byName?: Map<string, Address>;
  @IsOptional() @Type(() => Address) @ValidateNested() stops?: Address[];
  @IsOptional() @Type(() => Address) set?: Set<Address>;
  @IsOptional() @Type(() => Address) @Transform(({ value }) => value.reverse()) back?: Address[];
  @IsOptional() @Transform(({ value }) => plainToInstance(Address, value.inner)) unwrapped?: Address;
  @IsOptional() @Expose({ name: 'to' }) @Type(() => Wrapper) goal?: Wrapper;
  @IsOptional() untyped?: Address;
  @IsOptional()
  @Type(() => Address, { discriminator: { property: 'kind', subTypes: [{ name: 'farm', value: Farm }] } })
  place?: Address;
  @Type(() => Address) set hidden(address: Address) {
    this.#kept = address;
  }
  get hidden() {
    return this.#kept;
  }
}
class Partly {
  @Transform(({ value }) => value.trim()) @MinLength(2) name: string;
  @Exclude({ toClassOnly: true }) role?: string;
  constructor(fields: object) {
    Object.assign(this, fields);
  }
}

@RestController()
class Bodies {
  @PostMapping({ args: [requestBody(Shapes)] }) post(body) {
    return { ...body, hidden: body.hidden };
  }
  @GetMapping({ args: [modelAttribute(Shapes)] }) get(model) {
    return { ...model };
  }
  @PostMapping('/partly', { args: [requestBody(Partly)] }) partly(body) {
    return { ...body };
  }
}

const [ely, rye, stuffed] = [{ city: 'Ely' }, { city: 'Rye' }, { city: 'Rye', role: 'admin' }];

test.each([
  ['/', { byName: { a: stuffed } }, { byName: { a: rye } }],
  ['/', { set: [null, null, ely, stuffed] }, { set: [null, ely, rye] }],
  ['/', { back: [ely, stuffed] }, { back: [rye, ely] }],
  ['/', { unwrapped: { inner: stuffed } }, { unwrapped: rye }],
  ['/', { to: { address: stuffed } }, { goal: { address: rye } }],
  ['/', { untyped: stuffed }, { untyped: rye }],
  ['/', { untyped: { ...stuffed, constructor: 'x' } }, { untyped: rye }],
  ['/', { hidden: stuffed }, { hidden: rye }],
  ['/', { place: { kind: 'farm', crop: 'oats', ...stuffed } }, { place: { crop: 'oats', ...rye } }],
  ['/partly', { name: ' Ada ', role: 'admin', id: 1, constructor: 'x' }, { name: 'Ada' }],
  ['/?stops[1].city=Ely&stops[2].city=Rye&stops[2].role=admin', undefined, { stops: [ely, rye] }],
  ['/?byName.a.city=Rye&byName.a.role=admin', undefined, { byName: { a: rye } }],
  ['/?place.kind=farm&place.city=Rye&place.crop=oats&place.role=admin', undefined, { place: { crop: 'oats', ...rye } }],
])('drops what is not declared from %s %j', (path, json, expected) =>
  serve([Bodies], async ({ call }) => expect((await call(path, json && { json })).body).toEqual(expected)),
);
