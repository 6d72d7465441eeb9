import { ANY_KEY, type Setting } from './setting';

const FORMATS = ['json', 'ecs', 'logstash'];
/** Boot reads these before there are classes to say so. */
const CHOICES: Record<string, readonly string[]> = {
  'logging.level.*': ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'off', 'false'],
  'logging.structured.format.console': FORMATS,
  'logging.structured.format.file': FORMATS,
  'spring.config.on-not-found': ['fail', 'ignore'],
  'spring.main.banner-mode': ['console', 'log', 'off', 'false'],
  'spring.main.web-application-type': ['none', 'servlet', 'reactive'],
  'spring.output.ansi.enabled': ['always', 'never', 'detect'],
};
const NAMES: Record<string, readonly string[]> = {
  'logging.level.*': ['root', 'vernal', 'vernal.web', 'vernal.sql', 'vernal.security'],
};

/** The rows of each table of docs/properties.md. A test keeps that page in step with the code. */
export function manualSections(markdown: string): Setting[][] {
  return markdown.split(/^## /m).map((section) =>
    [...section.matchAll(/^\| *(`.*?) *\|(.*?)\| *(.*?) *\|\r?$/gm)].flatMap(([, names, given, meaning]) => {
      const keys = [...names!.matchAll(/`(.+?)`/g)].map(([, key]) => key!.replace(/<[\w-]+>/g, ANY_KEY));
      const description = meaning!.replace(/\[(.+?)\]\(.+?\)/g, '$1');
      // A name that starts with a dot continues the first.
      return keys
        .map((key) => (key.startsWith('.') ? keys[0]!.replace(/\.[^.]+$/, key) : key))
        .filter((key) => !key.startsWith('local.'))
        .map((key) => ({ key, description, ...valueOf(key, /^`([^`]+)`$/.exec(given!.trim())?.[1]) }));
    }),
  );
}

function valueOf(key: string, given: string | undefined): Omit<Setting, 'key'> {
  if (CHOICES[key]) return { kind: 'choice', choices: CHOICES[key], names: NAMES[key], default: given };
  if (given === 'true' || given === 'false') return { kind: 'boolean', default: given === 'true' };
  return { kind: /^\d+(ms|[smhd])$/.test(given ?? '') ? 'duration' : 'any', default: given };
}
