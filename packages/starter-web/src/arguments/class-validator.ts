import type { AbstractClass, ApplicationContext } from '@vernal/boot';
import { constraintClasses } from '../dto/constraints';
import { optionalLibrary } from '../dto/optional-library';
import { InvalidRequestError, type FieldError } from '../http/response-status-error';
import { childName, type Field } from './validation';

interface Complaint {
  readonly property?: string;
  readonly value?: unknown;
  readonly constraints?: Readonly<Record<string, string>>;
  readonly children?: readonly Complaint[];
}

interface Library {
  validate(instance: object): Promise<Complaint[]>;
  useContainer(container: Container, options: object): void;
}

type Container = { get(type: AbstractClass): unknown };
export type Beans = Pick<ApplicationContext, 'getBeanProvider' | 'getBeanNamesForType'>;
export type ClassValidator = (instances: readonly (readonly [object, Field])[]) => Promise<void>;

/** Nothing when class-validator cannot be loaded. `from` is a file of the application. */
export function classValidator(from: string | undefined, beans: Beans): ClassValidator | undefined {
  const library = optionalLibrary<Library>(() => require('class-validator'), 'class-validator', from);
  if (!library) return undefined;
  const container = containerOf(beans);
  return async (instances) => {
    // The library has one container for the process, which may hold several applications.
    if (container) library.useContainer(container, { fallback: true });
    const found = await Promise.all(
      instances.map(async ([instance, field]) => errorsOf(await library.validate(instance), field)),
    );
    // A nested object is checked by itself, and again if its parent has @ValidateNested.
    const errors = new Map(found.flat().map((error) => [`${error.field} ${error.message}`, error]));
    if (errors.size > 0) throw new InvalidRequestError([...errors.values()]);
  };
}

/** Gives the library those of its constraints that are beans. Nothing where none is, which leaves the application's own in place. */
function containerOf(beans: Beans): Container | undefined {
  const ours = new Set(constraintClasses().filter((type) => beans.getBeanNamesForType(type).length > 0));
  return ours.size > 0 ? { get: (type) => ours.has(type) && beans.getBeanProvider(type).getObject() } : undefined;
}

function errorsOf(complaints: readonly Complaint[], parent: Field, isList = false): FieldError[] {
  return complaints.flatMap(({ property, value, constraints = {}, children = [] }) => {
    const field =
      property === undefined
        ? parent
        : { ...parent, field: childName(parent.field, isList ? Number(property) : property) };
    const own = Object.values(constraints).map((message) => ({ ...field, message }));
    return [...own, ...errorsOf(children, field, Array.isArray(value))];
  });
}
