import { messageOf, nearMatches, VernalError } from '@vernal/core';
import type { XmlElement } from './xml-element';

export function invalid({ place }: XmlElement, description: string, action: string): VernalError {
  return new VernalError({ code: 'XML_INVALID', description, place, action });
}

/** The action for a name that is not among those allowed. */
export function suggest(name: string, allowed: readonly string[]): string {
  const [near] = nearMatches(name, allowed);
  if (near) return `Did you mean "${near}"?`;
  return allowed.length > 0 ? `Use one of: ${allowed.join(', ')}.` : 'Remove it.';
}

/** Gives the element's place to an error that has none. */
export function locatedAt<T>(element: XmlElement, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const { place } = element;
    if (!(cause instanceof VernalError)) {
      const description = `<${element.name}> could not be read: ${messageOf(cause)}`;
      const action = 'Correct the element, or the namespace handler that reads it.';
      throw new VernalError({ code: 'XML_INVALID', description, place, action, cause });
    }
    if (cause.place || cause.message.includes(`${place.file}:`)) throw cause;
    const { code, description, details, action } = cause;
    throw new VernalError({ code, description, details, action, place, cause: cause.cause });
  }
}
