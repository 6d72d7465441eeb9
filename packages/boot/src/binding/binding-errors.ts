import { MultipleProblemsError, VernalError, type Problem } from '@vernal/context';
import { NameElement, type FoundProperty } from '@vernal/context/internal';

export const REPORTED_LIMIT = 100;

/** The same mistake, met by two classes, counts once. */
function distinct(problems: readonly VernalError[]): VernalError[] {
  return [...new Map(problems.map((problem) => [problem.message, problem])).values()];
}

/** As many as a report shows. */
export function reportable(problems: readonly VernalError[]): VernalError[] {
  return distinct(problems).slice(0, REPORTED_LIMIT);
}

/** Throws one error for all problems. */
export function throwIfAny(problems: readonly VernalError[]): void {
  const { length } = distinct(problems);
  if (length === 0) return;
  if (length === 1) throw problems[0]!;
  const count = length > REPORTED_LIMIT ? `more than ${REPORTED_LIMIT}` : length;
  throw new MultipleProblemsError('BINDING_FAILED', `The configuration has ${count} problems.`, reportable(problems));
}

/** Says where a property was set, and nothing of its value. */
export function locate(property: FoundProperty | undefined): Pick<Problem, 'details' | 'place'> {
  const origin = property?.origin;
  return { details: [['Origin', origin?.place ? undefined : origin?.description]], place: origin?.place };
}

export function requiredProperty(name: string, owner: string, empty: FoundProperty | undefined): VernalError {
  return new VernalError({
    code: 'PROPERTY_MISSING',
    description: `${name} is required by ${owner}, but ${empty ? 'is empty' : 'has no value'}.`,
    ...locate(empty),
    action: `${NameElement.howToSet(name)}.`,
  });
}

export function unknownType(name: string, owner: string, property: FoundProperty): VernalError {
  return new VernalError({
    code: 'PROPERTY_TYPE_UNKNOWN',
    description: `${name} has a value, but the type of ${owner} is not known at run time.`,
    ...locate(property),
    action:
      'Give the field a default value, or declare it: @Property({ type: Number }), { listOf: … } or { mapOf: … }.',
  });
}

export function wrongStructure(name: string, expected: string, given: string, property?: FoundProperty): VernalError {
  const isObjectItem = name.endsWith(']') && given === 'a map';
  return new VernalError({
    code: 'PROPERTY_INVALID',
    description: `${name} must be ${expected}, but is ${given}.`,
    ...locate(property),
    action: `Correct the value or its indentation.${isObjectItem ? ' A list of objects needs @Property({ listOf: TheirClass }).' : ''}`,
  });
}

export function indexGap(name: string, missing: number, property: FoundProperty | undefined): VernalError {
  return new VernalError({
    code: 'PROPERTY_INDEX_GAP',
    description: `The list ${name} has no item [${missing}], so ${property?.key} cannot be bound.`,
    ...locate(property),
    action: 'Number the items from 0 without gaps. One source gives a whole list, so repeat every item in it.',
  });
}

export function rivalKeys(name: string, key: string, rival: FoundProperty): VernalError {
  return new VernalError({
    code: 'PROPERTY_KEYS_CLASH',
    description: `The map ${name} cannot tell the key "${key}" from that of ${rival.key}.`,
    ...locate(rival),
    action: `Put both keys in brackets, which keep every character: "[${key}]".`,
  });
}

export function invalidKey(name: string, key: string, expected: string, property: FoundProperty): VernalError {
  return new VernalError({
    code: 'PROPERTY_INVALID',
    description: `The key "${key}" of ${name} must be ${expected}.`,
    ...locate(property),
    action: 'Correct the key.',
  });
}

export function refusedValue(name: string, reason: string, property: FoundProperty | undefined): VernalError {
  return new VernalError({
    code: 'PROPERTY_INVALID',
    description: `${name} was refused: ${reason}`,
    ...locate(property),
    action: 'Correct the value, or the class that takes it.',
  });
}
