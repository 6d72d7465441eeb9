import { AnnotationMetadata, Component, VernalError } from '@vernal/context';
import { hasMethod, isClass } from '@vernal/core/internal';
import { refuseSecondCopy } from '../manifests/spring-factories';
import type { Launch } from './launch';

/** What the types forbid still arrives from JavaScript and from compilers that check nothing. */
export function checkLaunch({ sources, args, options }: Launch): void {
  refuseSecondCopy();
  if (sources.length === 0) throw invalidSource('no class');
  for (const source of sources) {
    if (!isClass(source))
      throw invalidSource(`${source === undefined ? 'undefined' : `a value of type ${typeof source}`} for a class`);
    // The application would silently do nothing.
    if (!new AnnotationMetadata(source).hasAnnotation(Component))
      throw invalidSource(`${source.name}, which is not decorated as an application`);
  }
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

function invalidSource(given: string): VernalError {
  const action = 'Pass the class that has @SpringBootApplication().';
  return new VernalError({ code: 'SOURCE_INVALID', description: `SpringApplication was given ${given}.`, action });
}

function invalid(description: string, action: string): VernalError {
  return new VernalError({ code: 'RUN_OPTION_INVALID', description, action });
}
