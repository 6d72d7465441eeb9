import { MultipleProblemsError, VernalError, type Problem } from '@vernal/context';
import { NameElement, type FoundProperty } from '@vernal/context/internal';
import type { Named } from './name-scope';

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

/** An error that points to where a property was set. */
export function errorAt(property: FoundProperty | undefined, problem: Problem): VernalError {
  return new VernalError({ ...problem, ...locate(property) });
}

export function requiredProperty({ name, owner }: Named, empty: FoundProperty | undefined): VernalError {
  return errorAt(empty, {
    code: 'PROPERTY_MISSING',
    description: `${name} is required by ${owner.label}, but ${empty ? 'is empty' : 'has no value'}.`,
    action: `${NameElement.howToSet(name)}.`,
  });
}

export function unknownType({ name, owner }: Named, property: FoundProperty): VernalError {
  return errorAt(property, {
    code: 'PROPERTY_TYPE_UNKNOWN',
    description: `${name} has a value, but the type of ${owner.label} is not known at run time.`,
    action:
      'Give the field a default value, or declare it: @Property({ type: Number }), { listOf: … } or { mapOf: … }.',
  });
}

export function indexGap({ name }: Named, missing: number, property: FoundProperty | undefined): VernalError {
  return errorAt(property, {
    code: 'PROPERTY_INDEX_GAP',
    description: `The list ${name} has no item [${missing}], so ${property?.key} cannot be bound.`,
    action: 'Number the items from 0 without gaps. One source gives a whole list, so repeat every item in it.',
  });
}

export function rivalKeys({ name }: Named, key: string, rival: FoundProperty): VernalError {
  return errorAt(rival, {
    code: 'PROPERTY_KEYS_CLASH',
    description: `The map ${name} cannot tell the key "${key}" from that of ${rival.key}.`,
    action: `Put both keys in brackets, which keep every character: "[${key}]".`,
  });
}

export function wrongStructure({ name }: Named, wanted: string, given: string, property?: FoundProperty): VernalError {
  const isObjectItem = name.endsWith(']') && given === 'a map';
  const action = `Correct the value or its indentation.${isObjectItem ? ' A list of objects needs @Property({ listOf: TheirClass }).' : ''}`;
  return invalid(property, `${name} must be ${wanted}, but is ${given}.`, action);
}

export function invalidKey({ name }: Named, key: string, expected: string, property: FoundProperty): VernalError {
  return invalid(property, `The key "${key}" of ${name} must be ${expected}.`, 'Correct the key.');
}

export function refusedValue({ name }: Named, reason: string, property: FoundProperty | undefined): VernalError {
  return invalid(property, `${name} was refused: ${reason}`, 'Correct the value, or the class that takes it.');
}

function invalid(property: FoundProperty | undefined, description: string, action: string): VernalError {
  return errorAt(property, { code: 'PROPERTY_INVALID', description, action });
}
