import { getAnnotations, type AbstractClass } from '@vernal/context';
import { emitted, lineageOf, SourceText } from '@vernal/core/internal';
import { Property, type PropertyOptions } from './property-decorator';

/** A parameter of a constructor that properties can be bound to. */
export interface Parameter {
  /** Its name, which is also that of the field that keeps it. */
  readonly member: string;
  /** Of `@Property` on the parameter, or on that field. */
  readonly options: PropertyOptions;
  /** The emitted type, or that of a literal default. */
  readonly emittedType: unknown;
  readonly hasDefault: boolean;
  readonly isMarked: boolean;
}

const known = new WeakMap<AbstractClass, readonly Parameter[]>();

/** Those of the constructor that `new type()` runs. None if one is destructured, and so has no name to be bound by. */
export function parametersOf(type: AbstractClass): readonly Parameter[] {
  let parameters = known.get(type);
  if (!parameters) known.set(type, (parameters = readParameters(type)));
  return parameters;
}

function readParameters(type: AbstractClass): Parameter[] {
  for (const owner of lineageOf(type).reverse()) {
    const source = SourceText.of(owner);
    // EventEmitter and its kind have parameters that are no settings.
    if (!source.text.startsWith('class')) break;
    if (!source.text.includes('constructor')) continue;
    const declared = source.parameters;
    if (!declared) continue;
    if (declared.some(({ name }) => name === undefined)) break;

    const types = emitted('design:paramtypes', owner);
    const uses = getAnnotations(type, Property);
    const onFields = uses.filter(({ target }) => target === 'field');
    return declared.map(({ name, hasDefault, defaultType }, index) => {
      const own = uses.find((use) => use.declaringClass === owner && !use.member && use.parameterIndex === index);
      const ofField = onFields.findLast(({ member }) => member === name || member === `#${name}`);
      const fieldType = ofField && emitted('design:type', ofField.declaringClass, ofField.member!);
      const emittedType = [types?.[index], fieldType, defaultType].find((one) => one !== undefined && one !== Object);
      const use = own ?? ofField;
      return { member: name!, options: use?.attributes ?? {}, emittedType, hasDefault, isMarked: use !== undefined };
    });
  }
  return [];
}
