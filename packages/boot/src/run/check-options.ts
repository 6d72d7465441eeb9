import { VernalError } from '@vernal/context';
import { hasMethod, isClass } from '@vernal/core/internal';
import type { Launch } from './launch';

/** What the types forbid still arrives from JavaScript and from compilers that check nothing. */
export function checkOptions({ args, options }: Launch): void {
  if (args.some((arg) => typeof arg !== 'string')) {
    throw invalid(
      'run() takes command-line arguments, which are strings.',
      "Write run(App, '--server.port=8081'). Options go to the constructor: new SpringApplication(App, options).run().",
    );
  }
  if (typeof (options.banner ?? String) !== 'function')
    throw invalid('The banner option is no function.', "Write banner: () => 'text', or bannerMode: 'off'.");
  if (!Array.isArray(options.additionalProfiles ?? []))
    throw invalid('The additionalProfiles option is no list.', "Write additionalProfiles: ['dev'].");
}

/** A listener or an initializer, which may be given as its one method alone. */
export function objectWith<T extends object>(method: keyof T & string, given: unknown): T {
  if (isClass(given) && hasMethod(given.prototype, method))
    throw invalid(`${given.name} is a class, where an instance is needed.`, `Pass new ${given.name}().`);
  if (typeof given === 'function') return { [method]: given } as T;
  if (hasMethod(given, method)) return given as T;
  throw invalid(
    `SpringApplication was given a value without ${method}().`,
    `Pass a function, or an object with ${method}().`,
  );
}

function invalid(description: string, action: string): VernalError {
  return new VernalError({ code: 'RUN_OPTION_INVALID', description, action });
}
