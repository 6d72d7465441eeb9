import { isSecret, type Logger } from '@vernal/boot';
import { invalidScript, lineAt, type ScriptFile } from '../scripts/script-file';
import type { MigrationSettings } from './migration-options';

/** Fills `${name}` in, by Flyway's rules: anywhere in a script, as it is, and whatever the case of the name. */
export class Placeholders {
  /** Values that no report may quote. */
  readonly secrets: readonly string[];
  readonly #values = new Map<string, string>();
  readonly #pattern: RegExp;
  /** Where no placeholder is configured, `${…}` may well be the text of a template that is to be stored. */
  readonly #isStrict: boolean;

  constructor(
    private readonly settings: MigrationSettings,
    builtIn: Readonly<Record<string, string>>,
    private readonly logger: Logger | undefined,
  ) {
    const { placeholders = {}, placeholderPrefix = '${', placeholderSuffix = '}', placeholderReplacement } = settings;
    const given = Object.entries(placeholders);
    // A variable cannot spell a dash, so a name also answers by its letters alone.
    for (const [name, value] of given) this.#values.set(lettersOf(name), value);
    for (const [name, value] of given) this.#values.set(name.toLowerCase(), value);
    for (const [name, value] of Object.entries(builtIn)) this.#values.set(`flyway:${name.toLowerCase()}`, value);
    this.secrets = given.filter(([name, value]) => value && isSecret(name, value)).map(([, value]) => value);
    this.#pattern = new RegExp(`${escaped(placeholderPrefix)}(.+?)${escaped(placeholderSuffix)}`, 'g');
    this.#isStrict = given.length > 0 || placeholderReplacement === true;
  }

  /** The script's text. `onMissing` hears of each placeholder that has no value, and so stays. */
  fill(source: ScriptFile, onMissing?: (written: string, line: number) => void, text = source.text): string {
    if ((source.config.placeholderReplacement ?? this.settings.placeholderReplacement) === false) return text;
    return text.replace(this.#pattern, (written, name: string, offset: number) => {
      const key = name.toLowerCase();
      const value =
        key === 'flyway:filename' ? source.name : (this.#values.get(key) ?? this.#values.get(lettersOf(key)));
      if (value === undefined) onMissing?.(written, lineAt(text, offset));
      return value ?? written;
    });
  }

  /** For a script that is about to run. */
  fillAll(source: ScriptFile): string {
    const action = 'Set it under spring.flyway.placeholders, or set spring.flyway.placeholder-replacement=false';
    let hasWarned = false;
    return this.fill(source, (written, line) => {
      if (this.#isStrict)
        throw invalidScript(source, `has the placeholder ${written}, which has no value`, `${action}.`, line);
      if (!hasWarned)
        this.logger?.warn(
          `The placeholder ${written} at ${source.file}:${line} has no value, and stays as it is. ${action}`,
        );
      hasWarned = true;
    });
  }

  /** By the `shouldExecute` of its `.conf` file, such as `${env}==test || ${env}==dev`. */
  allows(source: ScriptFile): boolean {
    const { shouldExecute } = source.config;
    if (shouldExecute === undefined) return true;
    const refuse = (): never => {
      const action =
        'Write true, false, or comparisons with == and != of placeholders that have values, joined by && and ||.';
      throw invalidScript({ file: `${source.file}.conf` }, 'has a shouldExecute that cannot be worked out', action);
    };
    const holds = (test: string): boolean => {
      const [, left, sign, right] = /^\s*([^()]*?)\s*(==|!=)\s*([^()]*?)\s*$/.exec(test) ?? [];
      if (sign) return (left === right) === (sign === '==');
      return /^\s*(true|false)\s*$/i.test(test) ? /true/i.test(test) : refuse();
    };
    const alternatives = this.fill(source, refuse, shouldExecute).split('||');
    return alternatives.some((alternative) => alternative.split('&&').every(holds));
  }
}

const lettersOf = (name: string): string => name.toLowerCase().replace(/[-_.]/g, '');
const escaped = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
