import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { hash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const bench = path.dirname(import.meta.dirname);
export const root = path.dirname(bench);

export function installPeers() {
  const npm = (...args) =>
    spawnSync('npm', args, { cwd: bench, shell: process.platform === 'win32', encoding: 'utf8' });
  if (npm('ls', '--depth=0').status === 0) return;
  console.error('Installing the peers…');
  const { status, stderr } = npm('install', '--no-package-lock', '--no-audit', '--no-fund');
  assert.equal(status, 0, stderr);
}

/** Writes a CommonJS application under bench/generated, where the peers resolve, and compiles it as tsc would. */
export function generate(name, files, vernalPackages = []) {
  const dir = path.join(bench, 'generated', name);
  const compilerOptions = {
    target: 'es2022',
    module: 'node20',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    noCheck: true,
    types: [],
    rootDir: 'src',
    outDir: 'dist',
  };
  const dependencies = Object.fromEntries(vernalPackages.map((short) => [`@vernal/${short}`, '*']));
  const all = {
    'package.json': JSON.stringify({ name, type: 'commonjs', dependencies }),
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    ...files,
  };
  const main = path.join(dir, 'dist/main.js');
  // Compiling takes longer than measuring, so what an earlier run made of the same sources is kept.
  const stamp = path.join(dir, hash('sha1', JSON.stringify([all, root, ts.version])));
  if (fs.existsSync(stamp)) return main;
  fs.rmSync(dir, { recursive: true, force: true });
  for (const [file, text] of Object.entries(all)) {
    fs.mkdirSync(path.dirname(path.join(dir, file)), { recursive: true });
    fs.writeFileSync(path.join(dir, file), text);
  }
  linkPackages(dir, vernalPackages);
  const { fileNames, options } = ts.parseJsonConfigFileContent({ compilerOptions, include: ['src'] }, ts.sys, dir);
  assert.equal(ts.createProgram(fileNames, options).emit().emitSkipped, false);
  fs.writeFileSync(stamp, '');
  return main;
}

function linkPackages(dir, vernalPackages) {
  for (const short of vernalPackages) {
    fs.mkdirSync(path.join(dir, 'node_modules/@vernal'), { recursive: true });
    fs.symlinkSync(path.join(root, 'packages', short), path.join(dir, 'node_modules/@vernal', short), 'junction');
  }
}

const vernal = (cwd, ...args) =>
  execFileSync(process.execPath, [path.join(root, 'packages/cli/bin/vernal.js'), ...args], { cwd, stdio: 'pipe' });

/** What `vernal new` writes, with the workspace's packages in place of an install. Returns its folder. */
export function vernalNew(name, ...flags) {
  const dir = path.join(bench, 'generated', name);
  fs.rmSync(dir, { recursive: true, force: true });
  vernal(root, 'new', dir, ...flags);
  linkPackages(dir, fs.readdirSync(path.join(root, 'packages')));
  return dir;
}

export function vernalBuild(dir) {
  vernal(dir, 'build');
  return path.join(dir, 'build/main.js');
}

/** Nothing of the caller's environment reaches a contestant: NODE_EXTRA_CA_CERTS alone adds 75 ms to a start. */
export const CLEAN_ENVIRONMENT = { PATH: process.env.PATH };

/** Runs a program to its end. It reports by printing one line of JSON after "RESULT ". */
export function runProgram(main, ...args) {
  const began = performance.now();
  const cwd = path.dirname(path.dirname(main));
  const { status, stdout, stderr } = spawnSync(process.execPath, [main, ...args], {
    cwd,
    env: CLEAN_ENVIRONMENT,
    encoding: 'utf8',
    timeout: 120_000,
  });
  const wallMs = performance.now() - began;
  const result = /^RESULT (.*)$/m.exec(stdout);
  assert.ok(status === 0 && result, `${main} failed:\n${stdout}${stderr}`);
  return { wallMs, ...JSON.parse(result[1]) };
}

/** Declares `report(result)` in a generated program. */
export const REPORT = `const report = (result) => console.log('RESULT ' + JSON.stringify(result));`;
