import { nearMatches, ResourceBundleMessageSource, type ApplicationContext, type Environment } from '@vernal/context';
import { NameElement, partsOf, stateOf } from '@vernal/context/internal';
import { enableConfigurationProperties } from '../binding/configuration-properties';
import { addCommand } from '../failure/add-command';
import { shortenPaths } from '../failure/source-places';
import { TYPE_PROPERTY } from '../web/web-application-type';
import { BOOT_KEYS, MESSAGE_KEYS, STARTER_KEYS } from './starter-keys';
import { IGNORE_UNREAD, isBelow, unreadKeys, type UnreadKey } from './unread-keys';

const SHOWN_LIMIT = 200;

const MISSPELT = 'These look misspelt:';
const UNUSED = 'Vernal has not needed these, or they came too late, as those of a @PropertySource can:';
const UNKNOWN = 'Nothing in Vernal reads these:';

interface UnreadKeysSetup {
  /** The packages whose manifests are active. */
  readonly starters: ReadonlySet<string>;
  /** Some beans have not been made, so a starter may yet read more. */
  readonly isPartial: boolean;
}

/** One warning for all the keys under Spring's prefixes that have had no effect on the start. */
export function warnOfUnreadKeys(context: ApplicationContext, setup: UnreadKeysSetup): void {
  const { environment, loggers, resourceLoader, parent } = partsOf(context);
  const beans = enableConfigurationProperties(context).list();
  const owners = beans.filter(
    ({ prefix, binding, ignoreUnknownFields }) => prefix !== '' && (!binding || ignoreUnknownFields),
  );
  const readLater = context.getMessageSource() instanceof ResourceBundleMessageSource ? MESSAGE_KEYS : [];
  const keys = unreadKeys(environment, parent?.getEnvironment(), [...readLater, ...owners.map(({ prefix }) => prefix)]);
  if (keys.length === 0) return;

  const bound = beans.flatMap(({ binding }) => [...(binding?.keysByObject ?? [])]);
  const fields = bound.flatMap(([name, members]) => members.map((field) => `${name}.${field}`));
  const suggest = suggester([...stateOf(environment).reader.wantedNames(), ...readLater, ...fields]);
  const groups = new Map<string, string[]>();
  for (const key of keys.slice(0, SHOWN_LIMIT)) {
    const owner = STARTER_KEYS.find(({ keys: names }) => isAmong(key, names));
    const meant = !owner || setup.starters.has(owner.starter) ? suggest(key) : undefined;
    const usual = meant ? MISSPELT : headingFor(owner, setup, environment);
    const heading = isAmong(key, BOOT_KEYS) ? UNUSED : usual;
    if (heading === undefined) continue;
    const origin = key.origin.endsWith(key.key)
      ? key.origin.slice(0, -key.key.length).replace(/[ -]+$/, '')
      : key.origin;
    const line = `  ${key.key} (${origin})${heading === MISSPELT ? `: did you mean ${meant}?` : ''}`;
    groups.set(heading, [...(groups.get(heading) ?? []), line]);
  }
  const rank = (heading: string): number => (heading === MISSPELT ? 0 : heading === UNKNOWN ? 2 : 1);
  const lines = [...groups].sort(([a], [b]) => rank(a) - rank(b)).flat(2);
  if (lines.length === 0) return;
  if (keys.length > SHOWN_LIMIT) lines.push(`  and ${keys.length - SHOWN_LIMIT} more`);
  const text = [
    'Some properties have no effect, since nothing has read them.',
    ...lines,
    `Correct or remove them, or list them or their prefixes in ${IGNORE_UNREAD}.`,
  ].join('\n');
  loggers.getLogger('vernal.config').warn(shortenPaths(text, resourceLoader.workingDirectory));
}

function isAmong(key: UnreadKey, names: string): boolean {
  return names.split(/\s+/).some((name) => isBelow(key, name));
}

/** Nothing for a key that is no mistake. */
function headingFor(
  owner: (typeof STARTER_KEYS)[number] | undefined,
  { starters, isPartial }: UnreadKeysSetup,
  environment: Environment,
): string | undefined {
  if (!owner) return UNKNOWN;
  const { starter, isWeb } = owner;
  const hasWebStarter = STARTER_KEYS.some((each) => each.isWeb && starters.has(each.starter));
  if (isWeb && hasWebStarter && environment.getProperty(TYPE_PROPERTY)?.toLowerCase() === 'none') return undefined;
  if (!starters.has(starter))
    return `${starter} would read these, but is not under "dependencies" in package.json. Run ${addCommand(starter)}:`;
  if (isPartial) return undefined;
  return `${starter} has not read these. It has no such setting, or that part of it is not in use:`;
}

/** Finds the known name that differs from a key by a slip in one step. */
function suggester(known: readonly string[]): (key: UnreadKey) => string | undefined {
  const names = known.filter((name) => !/[:[]/.test(name)).map((name) => ({ name, steps: NameElement.parse(name) }));
  return ({ steps }) =>
    names.find((candidate) => {
      if (candidate.steps.length !== steps.length) return false;
      const differing = steps.flatMap(({ uniform }, at) => (uniform === candidate.steps[at]!.uniform ? [] : [at]));
      const [at = 0] = differing;
      return differing.length === 1 && nearMatches(steps[at]!.uniform, [candidate.steps[at]!.uniform]).length > 0;
    })?.name;
}
