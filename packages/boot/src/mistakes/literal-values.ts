import { Value, type AbstractClass, type Environment, type Injection } from '@vernal/context';
import { declarationOf, ownAnnotations } from '@vernal/core/internal';
import type { Warn } from './mistake';

const NAME_IN_BROKEN_PLACEHOLDER = /^\$?\{?([\w-]+(?:\.[\w-]+)+)(:[^}]*)?\}?$/;

/** A `@Value` without `${…}` injects its own text. That is a slip when the text names a property, or opens a placeholder. */
export function findLiteralValues(type: AbstractClass, environment: Environment, warn: Warn): void {
  for (const { decorator, attributes } of ownAnnotations(type)) {
    if (decorator !== Value) continue;
    const { text } = (attributes as Injection).form as { text: unknown };
    if (typeof text !== 'string' || (text.startsWith('${') && text.endsWith('}'))) continue;
    const [, name, fallback = ''] = NAME_IN_BROKEN_PLACEHOLDER.exec(text) ?? [];
    if (name === undefined || !(text.startsWith('${') || environment.containsProperty(name))) continue;
    const message = `@Value('${text}') in ${type.name} injects that very text. For the property, write '\${${name}${fallback}}'.`;
    warn(message, declarationOf(type));
  }
}
