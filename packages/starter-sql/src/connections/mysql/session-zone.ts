import type { Logger } from '@vernal/boot';
import { invalidSetting } from '../../errors/setting-error';
import type { Connection } from '../data-source';
import { offsetText, TimeZone } from '../time-zone';
import { ZoneWarning } from '../zone-warning';
import type { MysqlClient } from './mysql-client';
import { UNKNOWN_ZONE, type ServerError } from './mysql-errors';
import type { ZoneOptions } from './mysql-url';

/** What a session says of its zone. `ahead` of UTC is in seconds. */
export interface ZoneFacts {
  readonly zone: string;
  readonly systemZone: string;
  readonly ahead: number;
}

const IF_UNSET =
  'Set it to UTC for a new database. For one that has rows, name the zone that they were written in as connectionTimeZone in the URL';
const MONTH = 30 * 86_400_000;
const TIMESTAMP_COLUMN = `
  select concat(table_name, '.', column_name) as name from information_schema.columns
  where table_schema = database() and data_type = 'timestamp' and table_name <> 'flyway_schema_history' limit 1`;

/** The zone that is asked for, by the URL or by `spring.datasource.time-zone`. It throws where the two disagree. */
export function chosenZone({ named, isForced }: ZoneOptions, property: TimeZone | undefined): ZoneOptions {
  if (named === undefined) return { named: property, isForced: isForced ?? property !== undefined };
  if (!property || (typeof named === 'object' && named.name === property.name)) return { named, isForced };
  const action = 'Keep the one that the stored rows were written in, and remove the other.';
  const other = typeof named === 'object' ? named.name : named;
  throw invalidSetting('spring.datasource.time-zone', `is ${property.name}, and the URL's zone is ${other}`, action);
}

/** Times travel as a clock shows them. This knows whose clock that is. */
export class SessionZone {
  /** Without one, it is the process's. */
  #zone: TimeZone | undefined;
  readonly #warning: ZoneWarning | undefined;
  /** The server does not know the zone by name, so sessions are given its present offset. */
  #isStandingIn = false;
  readonly #imposed = new WeakMap<MysqlClient, number>();
  #timestampColumn: string | undefined;
  #facts: ZoneFacts | undefined;

  constructor(
    private readonly options: ZoneOptions,
    private readonly logger: Logger | undefined,
  ) {
    const { named, isForced } = options;
    if (typeof named === 'object') this.#zone = named;
    else if (isForced) this.#zone = new TimeZone(new Intl.DateTimeFormat().resolvedOptions().timeZone);
    else if (named === undefined) this.#warning = new ZoneWarning(logger, 'datetime and timestamp', IF_UNSET);
  }

  async impose(client: MysqlClient): Promise<void> {
    const zone = this.#zone;
    if (!zone || !this.options.isForced) return;
    try {
      if (!zone.isFixed && !this.#isStandingIn) return void (await client.send('set time_zone = ?', [zone.name]));
    } catch (error) {
      if ((error as ServerError).errno !== UNKNOWN_ZONE) throw error;
      this.#isStandingIn = true;
    }
    const offset = zone.offsetAt(Date.now());
    await client.send(`set time_zone = '${offsetText(offset)}'`);
    this.#imposed.set(client, offset);
  }

  /** The clocks have changed since the session was given its offset. */
  isOutdated(client: MysqlClient): boolean {
    return this.#isStandingIn && this.#imposed.get(client) !== this.#zone!.offsetAt(Date.now());
  }

  learn(facts: ZoneFacts): void {
    const name = facts.zone === 'SYSTEM' ? facts.systemZone : facts.zone;
    this.#facts = { ...facts, zone: name };
    this.#warning?.learn(name.replace(/^\+00:00$/, 'UTC'), true);
    if (this.options.named !== 'SERVER') return;
    // An abbreviation such as CST stands for several zones.
    this.#zone ??= /^(?!UTC|GMT)[A-Z]{3,5}$/.test(name) ? undefined : TimeZone.parse(name);
    if (this.#zone) return;
    const action = 'Name the zone in connectionTimeZone, such as Europe/Berlin.';
    throw invalidSetting(
      'spring.datasource.url',
      `asks for the server's time zone, and ${name} is no full name`,
      action,
    );
  }

  /** Looks, once the tables are there, for times that the sessions would get wrong. */
  async survey(connection: Connection): Promise<void> {
    const [zone, now] = [this.#zone, Date.now()];
    if (!zone) return;
    if (this.#isStandingIn) {
      this.#timestampColumn = (await connection.query<{ name: string }>(TIMESTAMP_COLUMN)).rows[0]?.name;
      for (let month = 1; month <= 12; month++) this.#expectPresentOffset(now + month * MONTH);
    } else if (zone.offsetAt(now) !== this.#facts!.ahead * 1000)
      this.logger?.warn(
        `The URL's time zone is ${zone.name} and the server's is ${this.#facts!.zone}, so what current_timestamp writes ` +
          'is read as another time. For a new database, add forceConnectionTimeZoneToSession=true',
      );
  }

  /** A date whose UTC fields are what the clock shows. */
  wallClock(date: Date): Date {
    this.#expectPresentOffset(date.getTime());
    if (this.#zone) return this.#zone.wallClock(date);
    this.#warning?.note('writes');
    const wall = new Date(0);
    wall.setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
    wall.setUTCHours(date.getHours(), date.getMinutes(), date.getSeconds(), date.getMilliseconds());
    return wall;
  }

  /** The reverse. The server shows a `timestamp` by the session's clock, and a `datetime` as it was written. */
  instant(wall: Date, isTimestamp: boolean): Date {
    const zone = this.#zone;
    if (zone && isTimestamp && this.#isStandingIn) return new Date(wall.getTime() - zone.offsetAt(Date.now()));
    if (zone) return zone.instant(wall);
    this.#warning?.note('reads');
    return new Date(wall.toISOString().slice(0, -1));
  }

  /** Under an offset that stands in, a `timestamp` column would take a time of another season for the wrong one. */
  #expectPresentOffset(instant: number): void {
    const zone = this.#zone!;
    if (!this.#timestampColumn || instant < 0 || zone.offsetAt(instant) === zone.offsetAt(Date.now())) return;
    throw invalidSetting(
      'spring.datasource.time-zone',
      `is ${zone.name}, which the server does not know, so ${this.#timestampColumn} could get a time that is off by a clock change`,
      "Load the server's time zone tables with mariadb-tzinfo-to-sql or mysql_tzinfo_to_sql. " +
        'If the server runs in that zone, name it as connectionTimeZone in the URL instead.',
    );
  }
}
