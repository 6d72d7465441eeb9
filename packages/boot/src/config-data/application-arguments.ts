import { isSecret, MapPropertySource, VernalError, type PropertyProvider } from '@vernal/context';
import { ARGUMENTS_SOURCE } from '../binding/binding';

/** The command line, split into options (`--name` or `--name=value`) and the rest. `--` ends the options. */
export class ApplicationArguments {
  readonly #source: readonly string[];
  readonly #options = new Map<string, string[]>();
  readonly #others: string[] = [];

  constructor(args: readonly string[] = []) {
    this.#source = [...args];
    let optionsEnded = false;
    for (const arg of args) {
      if (optionsEnded || !arg.startsWith('--')) this.#others.push(arg);
      else if (arg === '--') optionsEnded = true;
      else this.#addOption(arg);
    }
  }

  getSourceArgs(): string[] {
    return [...this.#source];
  }

  getOptionNames(): string[] {
    return [...this.#options.keys()];
  }

  containsOption(name: string): boolean {
    return this.#options.has(name);
  }

  /** Empty for an option without a value, and `undefined` for one that was not given. */
  getOptionValues(name: string): string[] | undefined {
    return this.#options.get(name)?.slice();
  }

  getNonOptionArgs(): string[] {
    return [...this.#others];
  }

  #addOption(arg: string): void {
    const equals = arg.indexOf('=');
    const name = arg.slice(2, equals < 0 ? undefined : equals);
    if (name.trim() === '') {
      throw new VernalError({
        code: 'ARGUMENT_MALFORMED',
        description: `The argument ${isSecret('', arg) ? '--=******' : arg} has no name.`,
        action: 'Write an option as --name=value.',
      });
    }
    const values = this.#options.get(name) ?? [];
    if (equals >= 0) values.push(arg.slice(equals + 1));
    this.#options.set(name, values);
  }
}

/** The values of a repeated option are joined with commas, and so are the other arguments, as `nonOptionArgs`. */
export function argumentsSource(args: ApplicationArguments): PropertyProvider {
  const source = new MapPropertySource(ARGUMENTS_SOURCE);
  for (const name of args.getOptionNames()) {
    source.set(name, args.getOptionValues(name)!.join(','), { description: `argument --${name}` });
  }
  const others = args.getNonOptionArgs();
  if (others.length > 0) source.set('nonOptionArgs', others.join(','), { description: 'the command line' });
  return source;
}
