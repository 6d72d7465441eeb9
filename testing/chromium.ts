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
  process.stderr.write(`${missing}, so the browser tests are skipped.\n`);
}

export const describeInChromium = executablePath ? describe : describe.skip;

/** `playwright` is the calling package's playwright-core. */
export function launchChromium(playwright) {
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return playwright.chromium.launch({ executablePath, args });
}
