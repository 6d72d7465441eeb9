import type { Environment } from '@vernal/context';
import { invalid, locatedAt, suggest } from './element-errors';
import type { XmlElement } from './xml-element';

/** Reads the attributes that shape a definition. Their placeholders are resolved at once, unlike those of values. */
export class Attributes {
  constructor(
    private readonly element: XmlElement,
    private readonly environment: Environment,
  ) {}

  /** An attribute that is present and empty stays empty. */
  text(name: string): string | undefined {
    const written = this.element.attributes[name];
    return written && locatedAt(this.element, () => this.environment.resolveRequiredPlaceholders(written).trim());
  }

  required(name: string): string {
    const text = this.text(name);
    if (text) return text;
    throw invalid(this.element, `<${this.element.name}> needs the attribute "${name}".`, 'Give it a value.');
  }

  /** Names between commas, semicolons or spaces. */
  list(name: string): string[] {
    return (this.text(name) ?? '').split(/[\s,;]+/).filter(Boolean);
  }

  /** `default` is the same as leaving it out. */
  choice<const Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(name);
    if (!text || text === 'default') return undefined;
    const choice = choices.find((candidate) => candidate.toLowerCase() === text.toLowerCase());
    if (choice) return choice;
    throw invalid(this.element, `${name} cannot be "${this.element.attributes[name]}".`, suggest(text, choices));
  }

  flag(name: string): boolean | undefined {
    const choice = this.choice(name, ['true', 'false']);
    return choice && choice === 'true';
  }
}
