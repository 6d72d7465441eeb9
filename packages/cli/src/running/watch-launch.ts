import fs from 'node:fs';
import { createRequire } from 'node:module';
import { boundSettings } from '../settings/bound-settings';
import { GATE, type HostMessage } from './host-protocol';
import { preload, preloadableFiles } from './libraries';

/** The first requests come before the report. */
const PAUSE_MS = 100;

/** Loads the libraries that come through the gate, and blocks until one more byte says to go on. */
export function standBy(): void {
  const chunk = Buffer.alloc(1 << 16);
  let received = Buffer.alloc(0);
  const receive = (): void => {
    const count = fs.readSync(GATE, chunk);
    // The command has no use for this process, or has been killed.
    if (count === 0) process.exit(0);
    received = Buffer.concat([received, chunk.subarray(0, count)]);
  };
  while (!received.includes('\n')) receive();
  const end = received.indexOf('\n');
  preload(JSON.parse(received.toString('utf8', 0, end)) as string[]);
  while (received.length === end + 1) receive();
  fs.closeSync(GATE);

  // The wait is no part of the start that the log reports.
  const uptime = process.uptime.bind(process);
  const waited = uptime();
  process.uptime = () => uptime() - waited;
}

/** Tells `vernal dev` what the run has loaded, once it has started or else as it ends. */
export function watchLaunch(bootFile: string): void {
  // The insides of another release are not ours to rely on, and the application runs without this.
  if (
    versionOf(createRequire(bootFile)('@vernal/boot/package.json')) !== versionOf(require('@vernal/cli/package.json'))
  )
    return;
  const boot = require(bootFile) as typeof import('@vernal/boot/internal');
  const variables = JSON.stringify(process.env);
  let hasStarted = false;
  const report = (): void => {
    process.off('exit', report);
    if (!process.connected) return;
    // A library may read, as it loads, a variable that the application sets first.
    const libraries = JSON.stringify(process.env) === variables ? preloadableFiles() : [];
    const message: HostMessage = { run: { hasStarted, libraries }, settings: boundSettings(bootFile) };
    process.send!(message, () => undefined);
  };
  process.on('exit', report);
  boot.takeOverLaunches(async (launch) => {
    const context = await launch.run(launch);
    hasStarted = true;
    setTimeout(report, PAUSE_MS).unref();
    return context;
  });
}

function versionOf(manifest: unknown): string {
  return (manifest as { version: string }).version;
}
