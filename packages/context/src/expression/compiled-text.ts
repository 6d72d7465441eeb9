import { VernalError, type Detail } from '@vernal/core';
import { stateOf, type Environment } from '../environment/environment';
import { evaluate } from './interpreter';
import { alwaysEvaluated, descendants, ExpressionFault, splitPlaceholder, type Expression } from './syntax';
import { parseTemplate, placeholdersIn } from './template';

/** Reads text that mixes literals, `${…}` and `#{…}`. Only the text itself is parsed, never a property's value. */
export class CompiledText {
  readonly beanNames: readonly string[];
  private readonly root: Expression;

  constructor(
    private readonly text: string,
    private readonly environment: Environment,
  ) {
    try {
      this.root = parseTemplate(text, (placeholder) => this.hasValue(placeholder));
    } catch (error) {
      const action = 'Correct it. For a #{ that is plain text, write \\#{.';
      throw this.explain(error, 'EXPRESSION_INVALID', 'cannot be parsed', action);
    }
    const names = descendants(this.root).flatMap((node) => (node.type === 'Identifier' ? [node.name] : []));
    this.beanNames = [...new Set(names)];
  }

  evaluate(beans: readonly unknown[]): unknown {
    try {
      return evaluate(this.root, {
        bean: (name) => beans[this.beanNames.indexOf(name)],
        resolve: (text) => this.environment.resolveRequiredPlaceholders(text),
      });
    } catch (error) {
      const action = 'Correct the expression, or the properties that it reads.';
      throw this.explain(error, 'EXPRESSION_FAILED', 'cannot be evaluated', action, this.describe());
    }
  }

  isAvailable(): boolean {
    return placeholdersOf(alwaysEvaluated(this.root)).every((placeholder) => this.hasValue(placeholder));
  }

  describe(): Detail[] {
    return [...new Set(placeholdersOf(descendants(this.root)))].flatMap((source) => this.describePlaceholder(source));
  }

  private hasValue(placeholder: string): boolean {
    const { name, fallback } = splitPlaceholder(placeholder);
    if (this.environment.containsProperty(this.propertyName(name))) return true;
    return fallback !== undefined && placeholdersIn(fallback).every((inner) => this.hasValue(inner));
  }

  private propertyName(written: string): string {
    return this.environment.resolvePlaceholders(written).replaceAll('\\:', ':');
  }

  private describePlaceholder(placeholder: string): Detail[] {
    const { name, fallback = '' } = splitPlaceholder(placeholder);
    const { reader } = stateOf(this.environment);
    const found = reader.find(this.propertyName(name));
    if (!found) {
      return [
        ['Property', `${name}, which is not set`],
        ...placeholdersIn(fallback).flatMap((inner) => this.describePlaceholder(inner)),
      ];
    }
    const [value] = reader.resolve(found, true).describe();
    return [['Property', name], value!, ['Origin', found.origin.description]];
  }

  private explain(error: unknown, code: string, outcome: string, action: string, details: Detail[] = []): unknown {
    if (!(error instanceof ExpressionFault)) return error;
    return new VernalError({
      code,
      description: `An expression ${outcome}. ${error.message}`,
      details: [['Text', this.text], ...details],
      action: error.action ?? action,
      cause: error.cause,
    });
  }
}

function placeholdersOf(nodes: readonly Expression[]): string[] {
  return nodes.flatMap((node) => ('source' in node ? placeholdersIn(node.source) : []));
}
