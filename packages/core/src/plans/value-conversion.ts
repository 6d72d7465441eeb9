import type { ConversionService } from '../conversion/conversion-service';
import { valueTypeOf, type ValueType } from '../metadata/value-type';
import { parameterOf, type InjectionPoint } from '../metadata/injection-point';
import type { ValueResolver } from './value-resolver';
import { VernalError } from '../errors/vernal-error';
import type { ValuePlan } from './plan';

/** What a factory without a context does with the text of a value: nothing. */
export const literalValues: ValueResolver = {
  compile: (text) => ({ beanNames: [], evaluate: () => text, isAvailable: () => true, describe: () => [] }),
};

/** The type of value that a point declares, by emitted metadata or by a parameter's default. */
export function declaredValueType(point: InjectionPoint | undefined): ValueType | undefined {
  const type = point?.emittedType;
  if (type !== undefined && type !== Object && type !== Function) return type as ValueType;
  return point && (parameterOf(point)?.defaultType as ValueType | undefined);
}

/** The better of a declared type and that of the value already there. `[80]` says more than `Array` does. */
export function targetType(declared: ValueType | undefined, present: unknown): ValueType | undefined {
  return declared === undefined || declared === Array ? (valueTypeOf(present) ?? declared) : declared;
}

export function convertValue(
  conversion: ConversionService,
  plan: ValuePlan,
  raw: unknown,
  type: ValueType | undefined,
  takesText: boolean,
): unknown {
  if (raw === undefined) {
    throw new VernalError({
      code: 'VALUE_UNDEFINED',
      description: `The value of "${plan.text}" is undefined.`,
      action: 'Give the expression a fallback with `?:`.',
    });
  }
  if (type === undefined && typeof raw === 'string' && !takesText) throw valueTypeUnknown(plan);
  if (type === undefined || raw === null) return raw;
  try {
    return conversion.convert(raw, type);
  } catch (error) {
    if (!(error instanceof VernalError)) throw error;
    throw new VernalError({
      code: error.code,
      description: `The value of "${plan.text}" does not fit. ${error.description}`,
      details: plan.compiled.describe(),
      action: error.action ?? 'Correct the value.',
      cause: error,
    });
  }
}

function valueTypeUnknown({ text }: ValuePlan): VernalError {
  return new VernalError({
    code: 'VALUE_TYPE_UNKNOWN',
    description: `Nothing says which type "${text}" should have.`,
    action: `Name it, as in @Value('${text}', String) or Number, or give the field a default.`,
  });
}

/** Converts a definition's literal text, where its target's type is known. */
export function convertLiteral(conversion: ConversionService, literal: unknown, type: ValueType | undefined): unknown {
  const isText =
    typeof literal === 'string' || (Array.isArray(literal) && literal.every((item) => typeof item === 'string'));
  return isText && type !== undefined && conversion.canConvert(type) ? conversion.convert(literal, type) : literal;
}
