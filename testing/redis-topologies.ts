// Redis as production has it: a cluster, a master with a replica and a sentinel, and a port that speaks TLS.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { eventually, freePort, redisServer, type RedisServer } from './redis';
import { scratchFolder } from './scratch';

/** Three masters. `nodes` is the value of spring.data.redis.cluster.nodes. */
export async function redisCluster(password?: string) {
  const servers: RedisServer[] = [];
  let firstBus: number | undefined;
  for (const [from, to] of [
    [0, 5460],
    [5461, 10922],
    [10923, 16383],
  ]) {
    const bus = await freePort();
    const server = await redisServer({ password, config: ['cluster-enabled yes', `cluster-port ${bus}`] });
    await server.command('cluster', 'addslotsrange', from, to);
    if (firstBus) await server.command('cluster', 'meet', '127.0.0.1', servers[0].port, firstBus);
    firstBus ??= bus;
    servers.push(server);
  }
  for (const server of servers)
    await eventually(async () => /cluster_state:ok/.test(await server.command('cluster', 'info')));
  return { servers, nodes: servers.map(({ port }) => `127.0.0.1:${port}`).join() };
}

/** The sentinel knows the master as `main`. */
export async function redisSentinel(password: string, sentinelPassword: string) {
  const config = [`masterauth ${password}`, 'repl-diskless-sync-delay 0'];
  const master = await redisServer({ password, config });
  const replica = await redisServer({ password, config: [...config, `replicaof 127.0.0.1 ${master.port}`] });
  await eventually(async () => /state=online/.test(await master.command('info', 'replication')));
  const watch = [`sentinel monitor main 127.0.0.1 ${master.port} 1`, `sentinel auth-pass main ${password}`];
  const sentinel = await redisServer({ sentinel: true, password: sentinelPassword, config: watch });
  return { master, replica, sentinel };
}

/** A server that asks for a client's certificate. One self-signed certificate, for 127.0.0.1 alone, serves both sides. */
export async function redisWithTls() {
  const folder = scratchFolder();
  const [certificate, key] = ['certificate.pem', 'key.pem'].map((name) => path.join(folder, name));
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], { stdio: 'ignore' });
  const port = await freePort();
  const files = [`tls-cert-file "${certificate}"`, `tls-key-file "${key}"`, `tls-ca-cert-file "${certificate}"`];
  const server = await redisServer({ config: [`tls-port ${port}`, ...files] });
  return { port, certificate, key, server };
}
