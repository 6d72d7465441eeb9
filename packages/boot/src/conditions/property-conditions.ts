import type { ConditionOutcome, Environment } from '@vernal/context';
import { allOf, defineCondition, expectTexts, wrongArguments } from './define-condition';

/** Options of `@ConditionalOnProperty`. */
export interface PropertyConditionOptions {
  readonly prefix?: string;
  /** Compared without regard to case. Without it, any value but `false`, `off` and `no` matches. */
  readonly havingValue?: string | boolean | number;
  readonly matchIfMissing?: boolean;
}

/** Options of `@ConditionalOnBooleanProperty`. */
export interface BooleanPropertyConditionOptions extends Omit<PropertyConditionOptions, 'havingValue'> {
  /** `true` by default. */
  readonly havingValue?: boolean;
}

type Query = PropertyConditionOptions & { readonly names: string[] };

type Names = string | readonly string[];

type Arguments<Options> =
  [name: Names, options?: Options] | [options: Options & ({ readonly name: Names } | { readonly value: Names })];

/** Matches when each property is set, and not switched off. */
export const ConditionalOnProperty = defineCondition<Arguments<PropertyConditionOptions>>(
  'ConditionalOnProperty',
  (args, { environment }) => {
    const { names, ...options } = read(args, "('mail.enabled', { havingValue: 'true' })");
    return allOf(names, (name) => propertyOutcome(environment, name, options));
  },
);

/** Matches when each property is `true`, or `havingValue`. A value that is no boolean is an error. */
export const ConditionalOnBooleanProperty = defineCondition<Arguments<BooleanPropertyConditionOptions>>(
  'ConditionalOnBooleanProperty',
  (args, { environment }) => {
    const example = "('mail.enabled', { havingValue: false })";
    const { names, havingValue = true, matchIfMissing = false } = read(args, example);
    if (typeof havingValue !== 'boolean') throw wrongArguments(example);
    return allOf(names, (name) => {
      const value = environment.getProperty(name, Boolean);
      if (value === undefined) return { match: matchIfMissing, message: `${name} is not set` };
      const message = `${name} is ${value} (${environment.getOrigin(name)?.description})`;
      return { match: value === havingValue, message };
    });
  },
);

function read([first, second]: Arguments<PropertyConditionOptions>, example: string): Query {
  const isNames = typeof first !== 'object' || !('name' in first || 'value' in first);
  const options = isNames ? { ...second, name: first } : { ...first, name: 'name' in first ? first.name : first.value };
  expectTexts([options.name].flat(), example);
  if (typeof (second ?? {}) !== 'object') throw wrongArguments(example);
  const prefix = options.prefix?.replace(/(?<=[^.])$/, '.') ?? '';
  return { ...options, names: [options.name].flat().map((name) => prefix + name) };
}

// Spring's YAML turns these words into booleans before a condition sees them. Ours keeps them as text.
const SWITCH_WORDS = new Map([
  ['on', 'true'],
  ['yes', 'true'],
  ['off', 'false'],
  ['no', 'false'],
]);

function propertyOutcome(environment: Environment, name: string, options: PropertyConditionOptions): ConditionOutcome {
  const { havingValue, matchIfMissing = false } = options;
  const written = environment.getProperty(name);
  if (written === undefined) return { match: matchIfMissing, message: `${name} is not set` };
  const normal = (text: string): string => SWITCH_WORDS.get(text.trim().toLowerCase()) ?? text.trim().toLowerCase();
  const value = normal(written);
  const origin = environment.getOrigin(name)?.description;
  const is = (match: boolean, state: string) => ({ match, message: `${name} is ${state} (${origin})` });
  // The report reaches logs and endpoints, so it repeats no value but the switches and the one that the code names.
  const isSwitch = value === 'true' || value === 'false';
  if (havingValue === undefined) return is(value !== 'false', isSwitch ? value : 'set');
  const wanted = String(havingValue);
  return value === normal(wanted) ? is(true, wanted) : is(false, isSwitch ? value : `not ${wanted}`);
}
