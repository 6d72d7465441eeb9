// What may stand between an application and its PostgreSQL server, on loopback. Each ends with its test.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { queryPostgres } from './postgres';
import { scratchFolder } from './scratch';

const endings: (() => unknown)[] = [];
afterEach(() => Promise.all(endings.splice(0).map((end) => end())));

async function listen(server: net.Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as net.AddressInfo).port;
}

/** The URL of a relay. `wire` connects the two sockets of the nth connection. */
export async function relay(url: string, wire: (app: net.Socket, db: net.Socket, nth: number) => void) {
  const { hostname, port } = new URL(url);
  const sockets: net.Socket[] = [];
  const server = net.createServer((app) => {
    const db = net.connect(Number(port), hostname);
    for (const socket of [app, db]) sockets.push(socket.setNoDelay().on('error', () => {}));
    wire(app, db, sockets.length / 2);
  });
  endings.push(() => [server.close(), ...sockets.map((socket) => socket.destroy())]);
  return Object.assign(new URL(url), { port: await listen(server) }).href;
}

const program = [...process.env.PATH!.split(path.delimiter), '/usr/sbin']
  .map((folder) => path.join(folder, 'pgbouncer'))
  .find(fs.existsSync);
if (!program && process.env.VERNAL_TEST_POSTGRES_REQUIRED)
  throw new Error('The tests need PgBouncer, which is not installed.');

export const describePgBouncer = program && process.env.VERNAL_TEST_POSTGRES_URL ? describe : describe.skip;

/** The URL of a PgBouncer in transaction mode, which shares `backends` connections out. */
export async function pgBouncer(url: string, backends: number): Promise<string> {
  const { hostname, port, username, password } = new URL(url);
  const probe = net.createServer();
  const own = await listen(probe);
  await new Promise((resolve) => probe.close(resolve));
  const settings = [
    ...[
      '[databases]',
      `* = host=${hostname} port=${port}`,
      '[pgbouncer]',
      'listen_addr = 127.0.0.1',
      `listen_port = ${own}`,
    ],
    ...['unix_socket_dir =', 'auth_type = scram-sha-256', 'auth_file = users.txt', 'pool_mode = transaction'],
    ...[`default_pool_size = ${backends}`, 'server_round_robin = 1'],
  ];
  const cwd = scratchFolder({
    'pgbouncer.ini': `${settings.join('\n')}\n`,
    'users.txt': `"${username}" "${password}"\n`,
  });
  // It refuses to run as root.
  const user = process.getuid!() === 0 ? ['--user=nobody'] : [];
  if (user.length > 0) fs.chmodSync(cwd, 0o755);
  const child = spawn(program!, [...user, 'pgbouncer.ini'], { cwd, stdio: 'ignore' });
  endings.push(() => child.kill('SIGKILL'));
  const bounced = Object.assign(new URL(url), { port: own }).href;
  while (!(await queryPostgres(bounced, 'select 1').catch(() => false))) {
    if (child.exitCode !== null) throw new Error('PgBouncer did not start.');
    await sleep(20);
  }
  return bounced;
}
