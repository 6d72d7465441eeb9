import { quoteName, type Syntax } from '../../statements/tokens';
import { MysqlClient } from './mysql-client';
import type { SessionOptions } from './mysql-url';
import type { SessionZone, ZoneFacts } from './session-zone';

const FACTS = `
  select connection_id() as id, version() as version, @@session.time_zone as zone, @@system_time_zone as systemZone,
    timestampdiff(second, utc_timestamp(), now()) as ahead`;
/** Another server, or this one after a restart, may have a session of the same number. It has not the same peer. */
const peerOf = (id: string): string =>
  `(select concat(@@hostname, ' ', @@port, ' ', host) from information_schema.processlist where id = ${id}) as peer`;
/** By default a server waits a minute for a stream's reader, and cuts a long group_concat() short. */
const ROOMY = 'net_write_timeout = 600, group_concat_max_len = @@max_allowed_packet';
const STRICT = "sql_mode = concat_ws(',', nullif(@@session.sql_mode, ''), 'STRICT_ALL_TABLES')";

interface Facts extends ZoneFacts {
  readonly id: number;
  readonly version: string;
  readonly peer: string | null;
}

/** Gives each session of a pool the same settings, and knows what the sessions have told of their server. */
export class MysqlSessions {
  product = 'MySQL';
  syntax: Syntax = 'mysql';
  readonly #facts = new WeakMap<MysqlClient, Facts>();

  constructor(
    private readonly options: SessionOptions,
    private readonly initSql: string | undefined,
    private readonly zone: SessionZone,
  ) {}

  async prepare(client: MysqlClient): Promise<void> {
    const { collation, variables, isolation, isStrict } = this.options;
    const first = [`set names utf8mb4${collation ? ` collate ${collation}` : ''}, ${ROOMY}`];
    if (isolation) first.push(`set session transaction isolation level ${isolation.replace('_', ' ')}`);
    if (variables) first.push(`set ${variables}`);
    await client.send(first.join('; '));
    if (this.initSql?.trim()) await client.send(this.initSql);
    await this.zone.impose(client);
    const last = `set autocommit = 1, completion_type = 0${isStrict ? `, ${STRICT}` : ''}`;
    const facts = (await client.send(`${last}; ${FACTS}, ${peerOf('connection_id()')}`)).rows[0] as unknown as Facts;
    this.#facts.set(client, facts);
    this.zone.learn(facts);
    this.product = /mariadb/i.test(facts.version) ? 'MariaDB' : 'MySQL';
    this.syntax = client.syntax;
  }

  /** Makes the session as good as new. */
  async restore(client: MysqlClient): Promise<void> {
    const { database } = client.options;
    await client.reset();
    if (database !== undefined) await client.send(`use ${quoteName(database, 'mysql')}`);
    await this.prepare(client);
  }

  /** Asks the server, over another connection, to stop the client's statement. It resolves to whether that has heard. */
  async interrupt(client: MysqlClient, timeout: number): Promise<boolean> {
    const { id, peer } = this.#facts.get(client)!;
    const other = new MysqlClient(client.options, undefined, client.socket.remoteAddress);
    const timer = setTimeout(() => other.sever(), timeout);
    try {
      await other.ready;
      if ((await other.send(`select ${peerOf(String(id))}`)).rows[0]!.peer !== peer) return false;
      await other.send(`kill query ${id}`);
      return true;
    } catch {
      // The statement's own deadline takes over.
      return false;
    } finally {
      clearTimeout(timer);
      other.end();
    }
  }
}
