import { HttpContent } from '@vernal/boot';
import { ClassTransformer } from './class-transformer';

/** A result without what class-transformer's `@Exclude` and `@Expose` keep back, at any depth. */
export function visiblePart(value: unknown): unknown {
  const transformer = ClassTransformer.found;
  return transformer?.shapesAny ? visible(value, transformer, new Map()) : value;
}

export const visibleJson = (value: unknown): string => HttpContent.stringify(visiblePart(value));

/** Gives the very value where nothing in it changes. `shaped` remembers the answer for each class. */
function visible(value: unknown, transformer: ClassTransformer, shaped: Map<unknown, boolean>): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date || ArrayBuffer.isView(value)) return value;
  const { toJSON, constructor: type } = value as { toJSON?: () => unknown; constructor: unknown };
  if (!shaped.has(type)) shaped.set(type, transformer.shapes(type));
  let content: unknown = value;
  if (typeof toJSON === 'function') content = toJSON.call(value);
  else if (shaped.get(type)) content = transformer.shown(value);
  if (typeof content !== 'object' || content === null) return content;

  let hasChanged = content !== value;
  const show = (item: unknown): unknown => {
    const shown = visible(item, transformer, shaped);
    hasChanged ||= !Object.is(shown, item);
    return shown;
  };
  let copy: unknown;
  if (Array.isArray(content) || content instanceof Set) copy = [...(content as unknown[])].map(show);
  else if (content instanceof Map) copy = new Map([...content].map(([key, item]) => [key, show(item)]));
  else copy = Object.fromEntries(Object.entries(content).map(([key, item]) => [key, show(item)]));
  return hasChanged ? copy : value;
}
