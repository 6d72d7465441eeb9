const HELPER =
  /^var (__decorate|__esDecorate|__metadata|__param) = \(this && this\.\1\) \|\| function (\(.*\) \{\r?\n(?: .*\r?\n)+\});/gm;

/**
 * tsc repeats its helpers in every file, where they make up most of a small component. A chunk declares each once, and
 * by name: decorators recognise them by that, and a code cache forgets the names that V8 had only inferred.
 */
export class SharedHelpers {
  readonly #variables = new Map<string, string>();

  /** The code keeps its number of lines. */
  takeFrom(code: string): string {
    return code.replace(HELPER, (whole, name: string, rest: string) => {
      const helper = `function ${name}${rest}`;
      if (!this.#variables.has(helper)) this.#variables.set(helper, `$helper${this.#variables.size}`);
      return `var ${name} = ${this.#variables.get(helper)};${whole.replace(/[^\n]/g, '')}`;
    });
  }

  declarations(): string {
    return [...this.#variables].map(([helper, variable]) => `const ${variable} = ${helper};\n`).join('');
  }
}
