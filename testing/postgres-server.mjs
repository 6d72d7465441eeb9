// Runs a throwaway PostgreSQL server on loopback: `find`, `create`, `start FOLDER`, `stop FOLDER` or `remove FOLDER`.
// `create` prints the server's folder and then its URL.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';

const PREFIX = 'vernal-postgres-';
const DEBIAN = '/usr/lib/postgresql';

/** Debian keeps the server's programs off the PATH. */
function findPrograms() {
  const versions = fs.existsSync(DEBIAN) ? fs.readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  const folders = [...process.env.PATH.split(path.delimiter), ...versions.map((v) => path.join(DEBIAN, v, 'bin'))];
  return folders.find((folder) => ['initdb', 'pg_ctl'].every((name) => fs.existsSync(path.join(folder, name))));
}

/** The server refuses to run as root. */
function owner() {
  if (process.getuid() !== 0) return {};
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

function run(folder, program, ...args) {
  const options = { ...owner(), cwd: folder, env: { LC_ALL: 'C' }, stdio: ['ignore', 'ignore', 'inherit'] };
  execFileSync(path.join(findPrograms(), program), ['--pgdata', path.join(folder, 'data'), ...args], options);
}

function freePort() {
  return new Promise((resolve) => {
    const server = net.createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

async function create() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), PREFIX));
  try {
    const password = randomBytes(12).toString('hex');
    fs.writeFileSync(path.join(folder, 'password'), password);
    const { uid, gid } = owner();
    if (uid !== undefined) for (const file of [folder, path.join(folder, 'password')]) fs.chownSync(file, uid, gid);
    run(folder, 'initdb', '--username=vernal', '--pwfile=password', '--auth=scram-sha-256', '-E', 'UTF8', '--no-sync');
    const port = await freePort();
    const settings = `listen_addresses='127.0.0.1'\nport=${port}\nunix_socket_directories=''\nfsync=off\n`;
    fs.appendFileSync(path.join(folder, 'data/postgresql.conf'), settings);
    start(folder);
    console.log(`${folder}\npostgres://vernal:${password}@127.0.0.1:${port}/postgres`);
  } catch (error) {
    remove(folder);
    throw error;
  }
}

function start(folder) {
  try {
    run(folder, 'pg_ctl', 'start', '--wait', '--log=log');
  } catch (error) {
    console.error(fs.readFileSync(path.join(folder, 'log'), 'utf8'));
    throw error;
  }
}

function stop(folder) {
  if (fs.existsSync(path.join(folder, 'data/postmaster.pid'))) run(folder, 'pg_ctl', 'stop', '--wait', '--mode=fast');
}

function remove(folder) {
  stop(folder);
  fs.rmSync(folder, { recursive: true, force: true });
}

const [command, folder = ''] = process.argv.slice(2);
if (command === 'find') process.exitCode = findPrograms() ? 0 : 1;
else if (command === 'create') await create();
else if (path.basename(folder).startsWith(PREFIX)) ({ start, stop, remove })[command](folder);
else throw new Error(`"${folder}" is not the folder of a server that this script made`);
