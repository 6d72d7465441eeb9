import type { Logger } from '@vernal/boot';
import type { RedisConnection } from '@vernal/starter-redis';

/** Says what in the server's settings can lose jobs: now, and if a later connection finds something new. */
export async function watchDurability(connection: RedisConnection, logger: Logger): Promise<void> {
  const said = new Set<string>();
  const survey = async (): Promise<void> => {
    const servers = connection.isCluster
      ? (connection as unknown as { nodes(role: string): RedisConnection[] }).nodes('master')
      : [connection];
    for (const [level, risk] of (await Promise.all(servers.map(risksOf))).flat()) {
      if (!said.has(risk)) logger[level](risk);
      said.add(risk);
    }
  };
  connection.on('ready', () => void survey());
  if (connection.status === 'ready') await survey();
}

async function risksOf(server: RedisConnection): Promise<['info' | 'warn', string][]> {
  // A managed service often refuses CONFIG, and an ACL may refuse INFO.
  const info = await server.info().catch(() => '');
  const field = (name: string): string | undefined => new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
  const risks: ['info' | 'warn', string][] = [];
  const policy = field('maxmemory_policy');
  if (policy?.startsWith('allkeys') && field('maxmemory') !== '0')
    risks.push(['warn', `Redis evicts jobs when it is full (${policy}). Set its maxmemory-policy to noeviction`]);
  if (field('aof_enabled') === '0') {
    risks.push([
      'warn',
      'Redis keeps no append-only file, so its crash or restart can lose jobs. Set its appendonly to yes',
    ]);
  } else {
    const answer = await server.config('GET', 'appendfsync').catch(() => undefined);
    const sync = Object.values(answer ?? []).at(-1);
    const risk = `Redis has appendfsync ${sync}, so a crash of its machine can lose the latest jobs. With always it cannot`;
    if (sync && sync !== 'always') risks.push([sync === 'everysec' ? 'info' : 'warn', risk]);
  }
  return risks;
}
