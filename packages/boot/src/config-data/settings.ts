import { ConversionService, type PropertyProvider, type VernalError } from '@vernal/context';
import { PropertyReader, type FoundProperty } from '@vernal/context/internal';
import { ShapeBinding } from '../binding/bind-shape';
import { errorAt, throwIfAny } from '../binding/binding-errors';
import { NameScope } from '../binding/name-scope';
import type { BindType, Bound } from '../binding/property-decorator';
import { shapeOfType } from '../binding/shape';

/** A property that steers the loading, and where it was set. */
interface Setting<T> {
  readonly value: T;
  readonly property: FoundProperty;
}

/** Reads a property from some sources, and resolves its placeholders against what `reader` sees. */
export function readSetting<const Type extends BindType>(
  sources: Iterable<PropertyProvider>,
  name: string,
  type: Type,
  reader = new PropertyReader(sources),
): Setting<Bound<Type>> | undefined {
  const scope = NameScope.at(sources, name);
  const property = scope.anyProperty();
  if (!property) return undefined;
  const binding = new ShapeBinding(reader, new ConversionService());
  const value = binding.bindShape(scope, shapeOfType(type, binding.conversion));
  throwIfAny(binding.problems);
  return value === undefined ? undefined : { value: value as Bound<Type>, property };
}

/**
 * Resolves placeholders while files are still being loaded. A document that may or may not apply cannot take part,
 * because the result could decide whether it applies.
 */
export class LoadingReader extends PropertyReader {
  constructor(
    sources: Iterable<PropertyProvider>,
    private readonly isActive: (source: PropertyProvider) => boolean,
    /** Leaves a placeholder without a value as it is. */
    private readonly lenient = false,
  ) {
    super(sources);
  }

  override find(name: string): FoundProperty | undefined {
    const found = [...this.peek(name)];
    const conditional = found.find(({ source }) => !this.isActive(source));
    if (conditional) throw inactiveProperty(conditional);
    return found[0];
  }

  override resolve(property: FoundProperty): ReturnType<PropertyReader['resolve']> {
    return super.resolve(property, this.lenient);
  }
}

export function inactiveProperty(property: FoundProperty): VernalError {
  return errorAt(property, {
    code: 'CONFIG_PROPERTY_INACTIVE',
    description: `${property.key} decides which files and profiles apply, but is set in a document that is itself conditional.`,
    action:
      'Move it to a document without spring.config.activate. To let one profile bring in others, use spring.profiles.group.',
  });
}
