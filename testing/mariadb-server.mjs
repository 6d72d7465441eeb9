// Runs a throwaway MariaDB server on loopback: `find`, `create [OPTION…]`, `start FOLDER`, `stop FOLDER` or `remove FOLDER`.
// `create` prints the server's folder and then its URL. An OPTION is a line of the server's configuration.
import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const PREFIX = 'vernal-mariadb-';

/** Debian keeps the server off an ordinary user's PATH. */
function find(program) {
  const folders = [...process.env.PATH.split(path.delimiter), '/usr/sbin', '/usr/libexec'];
  return folders.map((folder) => path.join(folder, program)).find(fs.existsSync);
}

/** No other file of options is read, so the machine's own server is left alone. */
function optionsOf(folder) {
  return [`--defaults-file=${path.join(folder, 'my.cnf')}`, ...(process.getuid() === 0 ? ['--user=root'] : [])];
}

function freePort() {
  return new Promise((resolve) => {
    const server = net.createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

async function create(options) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), PREFIX));
  try {
    const [password, port] = [randomBytes(12).toString('hex'), await freePort()];
    const write = (name, lines) => fs.writeFileSync(path.join(folder, name), `${lines.join('\n')}\n`);
    const settings = [
      ...['[mysqld]', `datadir=${folder}/data`, `tmpdir=${folder}`, `socket=${folder}/socket`],
      ...[`pid-file=${folder}/pid`, 'bind-address=127.0.0.1', `port=${port}`, 'skip-name-resolve'],
      ...['character-set-server=utf8mb4', 'max-connections=400', 'innodb-log-file-size=8M'],
      ...['innodb-flush-log-at-trx-commit=0', 'innodb-file-per-table=0', 'debug-no-sync'],
    ];
    write('my.cnf', settings);
    const install = [...optionsOf(folder), '--skip-test-db'];
    execFileSync(find('mariadb-install-db'), install, { stdio: ['ignore', 'ignore', 'inherit'] });
    write('init.sql', [
      `create user if not exists vernal@'127.0.0.1' identified by '${password}';`,
      "grant all on *.* to vernal@'127.0.0.1' with grant option;",
      'create database if not exists vernal;',
    ]);
    write('my.cnf', [...settings, `init-file=${folder}/init.sql`, ...options]);
    await start(folder);
    console.log(`${folder}\nmysql://vernal:${password}@127.0.0.1:${port}/vernal`);
  } catch (error) {
    await remove(folder);
    throw error;
  }
}

async function start(folder) {
  const log = path.join(folder, 'log');
  const output = fs.openSync(log, 'w');
  const server = spawn(find('mariadbd'), optionsOf(folder), { detached: true, stdio: ['ignore', output, output] });
  while (!fs.readFileSync(log, 'utf8').includes('ready for connections')) {
    if (server.exitCode !== null || server.signalCode) throw new Error(fs.readFileSync(log, 'utf8'));
    await sleep(25);
  }
  server.unref();
}

/** The server removes the file as its last act. */
async function stop(folder) {
  const file = path.join(folder, 'pid');
  if (!fs.existsSync(file)) return;
  const pid = Number(fs.readFileSync(file, 'utf8'));
  try {
    process.kill(pid, 'SIGTERM');
    while (fs.existsSync(file) && process.kill(pid, 0)) await sleep(25);
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

async function remove(folder) {
  await stop(folder);
  fs.rmSync(folder, { recursive: true, force: true });
}

const [command, ...rest] = process.argv.slice(2);
const [folder = ''] = rest;
if (command === 'find') process.exitCode = find('mariadbd') && find('mariadb-install-db') ? 0 : 1;
else if (command === 'create') await create(rest);
else if (path.basename(folder).startsWith(PREFIX)) await { start, stop, remove }[command](folder);
else throw new Error(`"${folder}" is not the folder of a server that this script made`);
