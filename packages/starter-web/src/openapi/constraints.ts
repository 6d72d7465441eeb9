import type { Constraint } from '../dto/constraints';
import type { JsonSchema } from './components';

const format = (name: string) => (): JsonSchema => ({ type: 'string', format: name });

/** What class-validator's decorators say in JSON Schema, by the names that it records them under. */
const KEYWORDS: Readonly<Record<string, (...values: never[]) => JsonSchema>> = {
  isString: () => ({ type: 'string' }),
  isInt: () => ({ type: 'integer' }),
  isNumber: () => ({ type: 'number' }),
  isBoolean: () => ({ type: 'boolean' }),
  isEmail: format('email'),
  isUuid: format('uuid'),
  isUrl: format('uri'),
  isEnum: (_enum: object, values: unknown[]) => ({ enum: values }),
  isIn: (values: unknown[]) => ({ enum: values }),
  min: (minimum: number) => ({ minimum }),
  max: (maximum: number) => ({ maximum }),
  isPositive: () => ({ exclusiveMinimum: 0 }),
  minLength: (minLength: number) => ({ type: 'string', minLength }),
  maxLength: (maxLength: number) => ({ type: 'string', maxLength }),
  isLength: (minLength: number, maxLength?: number) => ({ type: 'string', minLength, maxLength }),
  matches: (pattern: RegExp | string, flags?: string) =>
    // A pattern in JSON Schema has no flags.
    flags || (pattern as RegExp).ignoreCase ? {} : { type: 'string', pattern: new RegExp(pattern).source },
  isArray: () => ({ type: 'array' }),
  arrayMinSize: (minItems: number) => ({ type: 'array', minItems }),
  arrayMaxSize: (maxItems: number) => ({ type: 'array', maxItems }),
};

/** A field's schema, with what its constraints add. Those with `each` are about its items. */
export function withConstraints(schema: JsonSchema, constraints: readonly Constraint[]): JsonSchema {
  const add = (base: JsonSchema, some: readonly Constraint[]): JsonSchema =>
    some.reduce(
      (sum, { name = '', constraints: values = [] }) => ({ ...sum, ...KEYWORDS[name]?.(...(values as never[])) }),
      base,
    );
  const ofItems = constraints.filter(({ each, name = '' }) => each && name in KEYWORDS);
  const whole = add(
    schema,
    constraints.filter(({ each }) => !each),
  );
  return ofItems.length > 0
    ? { ...whole, type: 'array', items: add((whole.items ?? {}) as JsonSchema, ofItems) }
    : whole;
}

/** Nearly every check refuses a missing value, unless a condition such as `@IsOptional` spares it. */
export function isRequired(constraints: readonly Constraint[]): boolean {
  const refusesNothing = ({ type, name }: Constraint): boolean =>
    type === 'isDefined' || (type === 'customValidation' && !/^(isEmpty|notEquals|isNotIn)$/.test(name ?? ''));
  return constraints.some(refusesNothing) && !constraints.some(({ type }) => type === 'conditionalValidation');
}
