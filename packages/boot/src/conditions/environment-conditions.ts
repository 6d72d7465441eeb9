import { VernalError, type ConditionOutcome, type Decorator, type Environment } from '@vernal/context';
import { CompiledText } from '@vernal/context/internal';
import { CLOUD_PLATFORMS, detectCloudPlatform, type CloudPlatform } from '../config-data/cloud-platform';
import { webApplicationTypeOf } from '../web/web-application-type';
import { allOf, defineCondition, expectTexts, wrongArguments } from './define-condition';

/** Matches when an expression, such as `'${shop.tills} > 1'`, is true. */
export const ConditionalOnExpression = defineCondition<[expression: string]>(
  'ConditionalOnExpression',
  ([expression], { environment, beanFactory }) => {
    expectTexts([expression], "('${shop.tills} > 1')");
    const trimmed = expression.trim();
    const compiled = new CompiledText(trimmed.startsWith('#{') ? trimmed : `#{${expression}}`, environment);
    const result = compiled.evaluate(compiled.beanNames.map((name) => beanFactory.getBean(name)));
    const match = environment.conversionService.convert(result, Boolean);
    return { match, message: `${expression} is ${match}` };
  },
);

/** Matches when each file exists. */
export const ConditionalOnResource = defineCondition<[location: string, ...others: string[]]>(
  'ConditionalOnResource',
  (locations, { environment, resourceLoader }) =>
    allOf(locations, (location) => {
      expectTexts([location], "('classpath:schema.sql')");
      const match = resourceLoader.getResources(environment.resolvePlaceholders(location)).length > 0;
      return { match, message: `${location} ${match ? 'exists' : 'does not exist'}` };
    }),
);

type Bare<Args extends unknown[]> = Decorator<Args, Args, 'class' | 'method'>;

/** A misspelt word would silently never match. */
function oneOf(given: unknown, words: readonly string[]): string {
  const word = typeof given === 'string' ? given.toLowerCase() : '';
  if (words.includes(word)) return word;
  throw wrongArguments(words.map((known) => `('${known}')`).join(' or '));
}

function typeOutcome(environment: Environment, matches: (type: string) => boolean): ConditionOutcome {
  const type = webApplicationTypeOf(environment);
  const message = type === 'none' ? 'this is not a web application' : `this is a ${type} web application`;
  return { match: matches(type), message };
}

/** Matches in a web application, or in one of the given type. */
export const ConditionalOnWebApplication = defineCondition<[type?: 'servlet' | 'reactive']>(
  'ConditionalOnWebApplication',
  ([given = 'any'], { environment }) => {
    const wanted = oneOf(given, ['servlet', 'reactive', 'any']);
    return typeOutcome(environment, (type) => (wanted === 'any' ? type !== 'none' : type === wanted));
  },
) as Bare<[type?: 'servlet' | 'reactive']>;

/** Matches in an application without a web server. */
export const ConditionalOnNotWebApplication = defineCondition<[]>(
  'ConditionalOnNotWebApplication',
  (_none, { environment }) => typeOutcome(environment, (type) => type === 'none'),
) as Bare<[]>;

/** Matches on a platform, as its variables or `spring.main.cloud-platform` reveal it. */
export const ConditionalOnCloudPlatform = defineCondition<[platform: CloudPlatform]>(
  'ConditionalOnCloudPlatform',
  ([wanted], { environment }) => {
    const platform = detectCloudPlatform(environment) ?? 'none';
    const match = platform === oneOf(wanted, CLOUD_PLATFORMS);
    return { match, message: `needs ${wanted}; the platform is ${platform}` };
  },
);

/** Matches from a version of Node on, such as `22`, or within bounds, such as `'>=20.19 <22'`. */
export const ConditionalOnNodeVersion = defineCondition<[range: number | string]>(
  'ConditionalOnNodeVersion',
  ([range]) => {
    const { node } = process.versions;
    const bounds = `${range}`.trim().split(/(?<=\d)\s+/);
    return { match: bounds.every((bound) => isWithin(node, bound)), message: `needs Node ${range}; this is ${node}` };
  },
);

function isWithin(version: string, bound: string): boolean {
  const [, operator = '>=', numbers] = /^(>=|<=|>|<|=)?\s*v?(\d+(?:\.\d+){0,2})$/.exec(bound) ?? [];
  if (numbers === undefined) {
    throw new VernalError({
      code: 'CONDITION_FAILED',
      description: `"${bound}" is not a bound.`,
      action: "Write 22, '>=20.19' or '>=20 <22'.",
    });
  }
  const actual = version.split('.').map((part) => parseInt(part, 10));
  const differences = numbers.split('.').map((part, i) => actual[i]! - Number(part));
  const difference = differences.find(Boolean) ?? 0;
  return operator.includes(difference > 0 ? '>' : difference < 0 ? '<' : '=');
}
