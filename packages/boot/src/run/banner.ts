import { Environment, FileResource, MapPropertySource, VernalError } from '@vernal/context';
import { stateOf } from '@vernal/context/internal';
import { usesColour } from '../logging/default-logging-system';
import { writeToStandardOutput } from '../logging/standard-output';
import type { RunState } from './run-state';

const VERSION = (require('../../package.json') as { version: string }).version;

/** Returns the text, if it printed one. */
export function printBanner(run: RunState, environment: Environment): string | undefined {
  const { banner = defaultBanner, bannerMode } = run.launch.options;
  // A banner among JSON lines would trip their reader.
  const fallback = bannerMode ?? (environment.getProperty('logging.structured.format.console') ? 'off' : 'console');
  // Spring's YAML reads `off` as false, so its users write either.
  const chosen = environment.getProperty('spring.main.banner-mode', ['console', 'log', 'off', 'false'], fallback);
  if (chosen === 'off' || chosen === 'false') return undefined;

  const text = (bannerFile(run, environment) ?? banner(environment)).trimEnd();
  if (chosen === 'log') run.logger.info(text);
  else writeToStandardOutput(`${text}\n`);
  return text;
}

function defaultBanner(environment: Environment): string {
  if (!usesColour(environment)) return `:: Vernal ${VERSION} ::`;
  const { green, bold } = (require('picocolors') as typeof import('picocolors')).createColors(true);
  return green(`:: ${bold('Vernal')} ${VERSION} ::`);
}

function bannerFile(
  { resourceLoader, installation: { application } }: RunState,
  environment: Environment,
): string | undefined {
  const location = environment.getProperty('spring.banner.location');
  const file = resourceLoader.getResource(location ?? 'classpath:banner.txt');
  if (!file.exists()) {
    if (location === undefined) return undefined;
    throw new VernalError({
      code: 'BANNER_MISSING',
      description: `spring.banner.location names a file that does not exist: ${file.path}`,
      details: [['Set in', environment.getOrigin('spring.banner.location')?.description]],
      action: 'Correct the location.',
    });
  }
  const versions = (version = ''): object => ({ version, 'formatted-version': version && ` (v${version})` });
  const known = new MapPropertySource('banner', {
    application: { title: application.name ?? '', ...versions(application.version) },
    vernal: versions(VERSION),
    'spring-boot': versions(VERSION),
  });
  // Spring's colour placeholders are dropped, so that its banners read well here.
  const text = new FileResource(file.path, file.encoding, stateOf(environment).warn)
    .readText()
    .replace(/\r\n?/g, '\n')
    .replace(/\$\{Ansi(Color|Background|Style)\.\w+\}/g, '');
  // The environment has to be asked itself, or a key that only the banner shows would count as unread.
  for (const [, name] of text.matchAll(/\$\{([^:${}]+)/g)) environment.containsProperty(name!);
  return new Environment([...environment.getPropertySources(), known]).resolvePlaceholders(text);
}
