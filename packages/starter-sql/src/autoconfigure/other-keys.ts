import type { Environment, Logger } from '@vernal/boot';
import { invalidSetting } from '../errors/setting-error';
import type { Vendor } from '../statements/tokens';
import type { SqlProperties } from './properties';

type Guard = [keys: RegExp, harmless: RegExp, action: string];

/** Keys that decide where data goes or whether it is changed, with the values that ask for nothing and the way round. */
const GUARDS: Guard[] = [
  [
    /^flyway(group|skipexecutingmigrations|skipdefault(callbacks|resolvers))$/,
    /^false$/i,
    'Remove it. Each migration runs, in a transaction of its own.',
  ],
  [
    /^flyway(cherrypick|dryrunoutput|erroroverrides|callbacks|resolvers|jdbcproperties|placeholderseparator)/,
    /^:?$/,
    'Remove it. spring.flyway.target holds later migrations back.',
  ],
  [
    /^datasource(hikari(jdbcurl|username|password|catalog|datasource(classname|jndi))|jndiname|jdbcurl)$/,
    /^$/,
    'Use spring.datasource.url, username and password.',
  ],
  [
    /^datasourcehikarireadonly$/,
    /^false$/i,
    'Add options=-c default_transaction_read_only=on to the URL, or use a user who may only read.',
  ],
  [
    /^datasourcehikaritransactionisolation$/,
    /^(TRANSACTION_READ_COMMITTED|2|)$/i,
    'Add options=-c default_transaction_isolation=… to the URL, or give @Transactional an isolation.',
  ],
  [/^sqlinit(username|password)$/, /^$/, 'Remove it. The scripts run as spring.datasource.username.'],
];

/** These outrank the others. On MySQL the isolation is passed on to each session. */
const OWN_GUARDS: Partial<Record<Vendor, Guard[]>> = {
  mysql: [
    [/^datasourcehikarireadonly$/, /^false$/i, 'Use a user who may only read.'],
    [/^datasourcehikaritransactionisolation$/, /^/, ''],
  ],
};

/** Keys and values that ask for what holds anyway. */
const FULFILLED =
  /^(flywaycleandisabled|flywayfailonmissinglocations|datasourcehikariautocommit)=true$|^datasourcedriverclassname=(org\.(postgresql\.driver|sqlite\.jdbc)|(com\.mysql(\.cj)?|org\.mariadb)\.jdbc\.driver)$/;

/** Names each key under the starter's prefixes that has no effect, and throws for one that guards data. */
export function reportOtherKeys(
  [dataSource, flyway, init]: SqlProperties,
  environment: Environment,
  vendor: Vendor,
  logger: Logger,
): void {
  const known = [
    ...keysOf('datasource', dataSource),
    ...keysOf('datasourcehikari', dataSource.hikari),
    ...keysOf('flyway', flyway),
    ...keysOf('sqlinit', init),
  ];
  const prefixes = new RegExp(`^spring(datasource|sqlinit${flyway.enabled ? '|flyway' : ''})`);
  const others = new Map<string, string>();
  for (const source of environment.getPropertySources()) {
    for (const name of source.getPropertyNames()) {
      // Every spelling of a key, a variable's too, has the same letters.
      const letters = /^spring/i.test(name) ? name.toLowerCase().replace(/[^a-z]/g, '') : '';
      const id = letters.slice('spring'.length);
      if (!prefixes.test(letters) || others.has(id) || known.some((isKey) => isKey(id))) continue;
      const value = environment.resolvePlaceholders(source.getProperty(name) ?? '').trim();
      const key = source.holdsVariables && !name.includes('.') ? name.toLowerCase().replaceAll('_', '.') : name;
      const origin = source.getOrigin?.(name)?.description ?? source.name;
      const guard = [...(OWN_GUARDS[vendor] ?? []), ...GUARDS].find(([keys]) => keys.test(id));
      if (guard && !guard[1].test(value)) throw invalidSetting(key, 'does not work here, and it guards data', guard[2]);
      // Asking for it keeps it out of the general warning about keys that nothing reads.
      environment.containsProperty(key);
      others.set(id, guard || FULFILLED.test(`${id}=${value.toLowerCase()}`) ? '' : `${name} (${origin})`);
    }
  }
  const named = [...others.values()].filter(Boolean);
  if (named.length > 0) logger.warn(`These properties have no effect: ${named.join(', ')}`);
}

function keysOf(prefix: string, properties: object): ((id: string) => boolean)[] {
  return Object.entries(properties).map(([field, value]) => {
    const key = prefix + field.toLowerCase();
    const isMap = (value as object | undefined)?.constructor === Object;
    return (id) => id === key || (isMap && id.startsWith(key));
  });
}
