import fs from 'node:fs';
import path from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

const executablePath = (process.env.PATH ?? '')
  .split(path.delimiter)
  .flatMap((folder) => NAMES.map((name) => path.join(folder, name)))
  .find((file) => fs.existsSync(file));

if (!executablePath) {
  const missing = `None of ${NAMES.join(', ')} is on PATH`;
  if (process.env.VERNAL_REQUIRE_CHROMIUM) throw new Error(`${missing}, and this run requires it.`);
  process.stderr.write(`${missing}, so the inspector's browser tests are skipped.\n`);
}

export const describeInChromium = executablePath ? describe : describe.skip;

export function launchChromium() {
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return require('playwright-core').chromium.launch({ executablePath, args });
}
