import { VernalError } from '@vernal/context';
import { NameElement } from '@vernal/context/internal';
import { classOf } from '@vernal/core/internal';
import type { Binding } from './binding';
import { fieldsOf, keyOf } from './fields';

/** A validator that follows the Standard Schema interface, as those of zod, valibot and arktype do. */
export interface StandardSchema {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>;
  };
}

interface SchemaResult {
  readonly issues?: readonly { readonly message: string; readonly path?: readonly PathStep[] }[];
}

type PathStep = PropertyKey | { readonly key: PropertyKey };

/** The problems of a binding, and what a schema has against the object that it gave. Waits only if the schema does. */
export function problemsOf(
  binding: Binding,
  { schema, prefix }: { readonly schema?: StandardSchema; readonly prefix: string },
  target: object | undefined,
): VernalError[] | Promise<VernalError[]> {
  if (!schema || !target) return binding.problems;
  const explain = ({ issues = [] }: SchemaResult): VernalError[] => {
    const secrets = issues.length > 0 ? binding.values().filter(({ secret }) => secret) : [];
    const refusals = issues.flatMap(({ message, path = [] }) => {
      const name = nameAt(prefix, target, path);
      // A field that could not be bound still has its default, of which the schema may complain as well.
      if (binding.failedFields.has(name)) return [];
      const found = binding.reader.find(name);
      const property = found && binding.reader.resolve(found, true);
      const isSecret = secrets.some((secret) => secret.name === name || secret.name.startsWith(`${name}[`));
      // Some libraries quote what they received.
      const masked = secrets.reduce((text, { value }) => mask(text, value), message);
      return new VernalError({
        code: 'PROPERTY_INVALID',
        description: `${name} does not satisfy its schema: ${masked}`,
        details: property?.describe(isSecret),
        place: property?.origin.place,
        action: property ? 'Correct the value.' : 'Set a value that the schema accepts.',
      });
    });
    return [...binding.problems, ...refusals];
  };
  const result = schema['~standard'].validate(target);
  return 'then' in result ? result.then(explain) : explain(result);
}

function mask(text: string, secret: unknown): string {
  const isPlain = typeof secret === 'string' || typeof secret === 'number' || secret instanceof URL;
  return isPlain && secret !== '' ? text.replaceAll(String(secret), '******') : text;
}

function nameAt(prefix: string, target: object, path: readonly PathStep[]): string {
  let name = prefix;
  let holder: unknown = target;
  for (const step of path) {
    const member = String(typeof step === 'object' ? step.key : step);
    const isCollection = Array.isArray(holder) || holder instanceof Map || !classOf(holder);
    const field = isCollection ? undefined : fieldsOf(holder as object).find((known) => known.member === member);
    name = new NameElement(field ? keyOf(field) : member, Array.isArray(holder)).after(name);
    holder = holder instanceof Map ? holder.get(member) : (holder as Record<string, unknown> | undefined)?.[member];
  }
  return name;
}
