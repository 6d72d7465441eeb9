import { bareCode } from './bare-code';
import { lineageOf, type AbstractClass, type Member } from './class';
import { methodIn, parametersIn, type DeclaredParameter } from './signature';

const METHOD_NAME = /^(?:async\s+)?\*?\s*([\p{ID_Continue}$]+)\s*\(/u;

/** The text of a file, a class or a function, to read and not to call. Each reading is made once, when it is needed. */
export class SourceText {
  #bare: string | undefined;
  #parameters: DeclaredParameter[] | undefined | null = null;

  constructor(
    readonly text: string,
    /** The function whose text it is, if that is at hand. */
    readonly origin?: { readonly length: number },
  ) {}

  static of(fn: { readonly length: number }): SourceText {
    return new SourceText(Function.prototype.toString.call(fn), fn);
  }

  /**
   * A method as its class's source has it. Another library's decorator may have put a wrapper or an accessor in its
   * place, which shows neither its parameters nor its code.
   */
  static ofMethod(type: AbstractClass, member: Member, isStatic = false): SourceText | undefined {
    let present: SourceText | undefined;
    // A class decorator may have wrapped the method in a subclass.
    for (const owner of lineageOf(type).reverse()) {
      const descriptor = Object.getOwnPropertyDescriptor(isStatic ? owner : owner.prototype, member);
      if (!descriptor) continue;
      const value: unknown = descriptor.value;
      const own = typeof value === 'function' ? SourceText.of(value) : undefined;
      if (typeof member === 'symbol' || (own && METHOD_NAME.exec(own.text)?.[1] === member)) return own;
      present ??= own;
      const text = methodIn(SourceText.of(owner).bare, member, isStatic);
      const written = text === undefined ? undefined : new SourceText(text);
      if (written) return own && hasOtherParameters(own, written) ? own : written;
      if (!own) break;
    }
    return present;
  }

  /** Without comments, strings and regular expressions. */
  get bare(): string {
    return (this.#bare ??= bareCode(this.text));
  }

  /** Nothing for a class without a constructor of its own. */
  get parameters(): DeclaredParameter[] | undefined {
    if (this.#parameters === null) this.#parameters = parametersIn(this.bare);
    return this.#parameters;
  }

  /** `length` is cheap and stops at the first default, so only a function that may have one is read in full. */
  get parameterCount(): number {
    const { text, origin } = this;
    const mayHaveDefault = (text.startsWith('class') ? /\bconstructor\s*\([^)]*[=/]/ : /^[^)]*[=/]/).test(text);
    return origin && !mayHaveDefault ? origin.length : Math.max(origin?.length ?? 0, this.parameters?.length ?? 0);
  }

  get isAsync(): boolean {
    return this.origin ? Reflect.get(this.origin, Symbol.toStringTag) === 'AsyncFunction' : /^async\s/.test(this.text);
  }
}

/** A wrapper that spells out a list of its own supplies or drops arguments. */
function hasOtherParameters(wrapper: SourceText, written: SourceText): boolean {
  const count = wrapper.parameters!.length;
  return count > 0 && count !== written.parameters!.length && !/\.\.\.|\barguments\b/.test(wrapper.text);
}
