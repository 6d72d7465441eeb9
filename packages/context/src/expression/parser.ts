import { ExpressionFault, placeholderEnd, type Expression } from './syntax';

/** The part of jsep's parser that a subclass builds on. Its own declarations leave the class out. */
interface Jsep {
  index: number;
  readonly expr: string;
  readonly char: string;
  throwError(message: string): never;
  runHook(name: string, node: unknown): unknown;
  searchHook(name: string): unknown;
  gobbleSpaces(): void;
  gobbleExpression(): Expression | false;
  gobbleBinaryExpression(): Expression | false;
  gobbleBinaryOp(): string | false;
  gobbleToken(): Expression | false;
  gobbleTokenProperty(node: Expression): Expression;
  gobbleNumericLiteral(): Expression;
  gobbleStringLiteral(): Expression;
  gobbleIdentifier(): Expression;
  gobbleArguments(closer: number): Expression[];
  gobbleGroup(): Expression;
  gobbleArray(): Expression;
}

type JsepClass = new (text: string) => Jsep;

/** `matches` borrows the place of an operator that expressions lack, between sums and comparisons. */
export const MATCHES = '<<';

const SYNONYMS: Readonly<Record<string, string>> = {
  ...{ and: '&&', or: '||', eq: '==', ne: '!=', lt: '<', le: '<=', gt: '>', ge: '>=', div: '/', mod: '%' },
  ...{ matches: MATCHES, '^': '**', '===': '==', '!==': '!=' },
};
const OPERATOR = /[=!]==?|[<>]=?|&&|\|\||\?\?|\*\*|[-+*/%^]|(?:and|or|eq|ne|l[te]|g[te]|div|mod|matches)\b/iy;
const NUMBER = /0x[\da-f]+|(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?/iy;
const QUOTED = /'(?:[^']|'')*'|"(?:[^"]|"")*"/y;
const NAME = /[\p{L}_$][\p{L}\d_$]*/uy;
const RECORD_KEY = /(?:[\p{L}\d_$]+|'(?:[^']|'')*'|"(?:[^"]|"")*")(?=\s*:)/uy;

let Parser: ReturnType<typeof defineParser> | undefined;

/** Parses the `#{…}` at `start`, and says where it ends. */
export function parseExpression(text: string, start: number): { expression: Expression; end: number } {
  Parser ??= defineParser((require('jsep') as { Jsep: JsepClass }).Jsep);
  const parser = new Parser(text);
  parser.index = start + 2;
  const expression = parser.required();
  parser.expect('}');
  return { expression, end: parser.index };
}

// jsep's operators and plug-ins are process-wide. A subclass teaches it SpEL without touching an application's jsep.
function defineParser(Base: JsepClass) {
  return class extends Base {
    override runHook = (_name: string, node: unknown): unknown => node;
    override searchHook = (): undefined => undefined;

    override throwError(message: string, action?: string): never {
      throw new ExpressionFault(`${message} at character ${this.index + 1}.`, action);
    }

    override gobbleExpression(): Expression | false {
      const value = this.gobbleBinaryExpression();
      if (!value) return false;
      if (this.take(/\?:/y)) return { type: 'BinaryExpression', operator: '?:', left: value, right: this.required() };
      if (!this.take(/\?/y)) return value;
      const yes = this.required();
      this.expect(':');
      return { type: 'Ternary', test: value, yes, no: this.required() };
    }

    override gobbleBinaryOp(): string | false {
      const operator = this.take(OPERATOR)?.toLowerCase();
      return operator ? (SYNONYMS[operator] ?? operator) : false;
    }

    override gobbleToken(): Expression | false {
      const sign = this.take(/[-+!]|not\b/iy);
      if (sign) {
        const argument = this.gobbleToken() || this.throwError(`Expected a value after ${sign}`);
        return { type: 'UnaryExpression', operator: sign.length > 1 ? '!' : sign, argument };
      }
      if (this.take(/(?=T\s*\(|new\s|#|~|this\b)/y) !== undefined) {
        const action = 'Put the logic in a method of a bean, and call that: #{@limits.maximum()}.';
        this.throwError('Types, constructors, variables and bit operators are not supported', action);
      }
      const node = this.gobbleSpelToken();
      return node ? this.gobbleTokenProperty(node) : super.gobbleToken();
    }

    override gobbleNumericLiteral(): Expression {
      const digits = this.take(NUMBER) ?? this.throwError('Expected a number');
      if (/^[lfd]\b/i.test(this.expr.slice(this.index, this.index + 2))) this.index++;
      return { type: 'Literal', value: Number(digits) };
    }

    override gobbleStringLiteral(): Expression {
      return { type: 'Text', source: unquote(this.take(QUOTED) ?? this.throwError('Unclosed quote')) };
    }

    override gobbleGroup(): Expression {
      this.expect('(');
      const inner = this.required();
      this.expect(')');
      return inner;
    }

    override gobbleArray(): Expression {
      this.expect('[');
      return { type: 'List', items: this.gobbleArguments(']'.charCodeAt(0)) };
    }

    // jsep's own would take a space for a comma.
    override gobbleArguments(closer: number): Expression[] {
      return this.listOf(String.fromCharCode(closer), () => this.required());
    }

    gobbleSpelToken(): Expression | undefined {
      const word = this.take(/(?:true|false|null)\b/iy)?.toLowerCase();
      if (word) return { type: 'Literal', value: word === 'null' ? null : word === 'true' };
      if (this.take(/\{/y)) return this.gobbleCollection();
      const sigil = this.take(/[@&]/y);
      if (sigil) {
        const name = this.take(NAME) ?? this.take(QUOTED) ?? this.throwError("Expected a bean's name");
        return { type: 'Identifier', name: (sigil === '&' ? '&' : '') + unquote(name) };
      }
      if (!this.expr.startsWith('${', this.index)) return undefined;
      const [start, end] = [this.index, placeholderEnd(this.expr, this.index)];
      if (end < 0) this.throwError('Unclosed placeholder');
      this.index = end;
      return { type: 'Placeholder', source: this.expr.slice(start, end) };
    }

    gobbleCollection(): Expression {
      if (this.take(/:\s*\}/y)) return { type: 'Record', keys: [], items: [] };
      const keys: string[] = [];
      const items = this.listOf('}', () => {
        const key = this.take(RECORD_KEY);
        if (key) {
          keys.push(unquote(key));
          this.expect(':');
        }
        return this.required();
      });
      if (keys.length === 0) return { type: 'List', items };
      return keys.length === items.length ? { type: 'Record', keys, items } : this.throwError('An entry has no key');
    }

    listOf(closer: string, item: () => Expression): Expression[] {
      const items: Expression[] = [];
      this.gobbleSpaces();
      if (this.char !== closer) {
        do items.push(item());
        while (this.take(/,/y));
      }
      this.expect(closer);
      return items;
    }

    required(): Expression {
      return this.gobbleExpression() || this.throwError('Expected a value');
    }

    expect(character: string): void {
      this.gobbleSpaces();
      if (this.char !== character) this.throwError(`Expected ${character}`);
      this.index++;
    }

    take(pattern: RegExp): string | undefined {
      this.gobbleSpaces();
      pattern.lastIndex = this.index;
      const found = pattern.exec(this.expr)?.[0];
      this.index += found?.length ?? 0;
      return found;
    }
  };
}

/** A quote inside quotes is written twice, and a backslash is an ordinary character. */
function unquote(text: string): string {
  const quote = text[0]!;
  return quote === "'" || quote === '"' ? text.slice(1, -1).replaceAll(quote + quote, quote) : text;
}
