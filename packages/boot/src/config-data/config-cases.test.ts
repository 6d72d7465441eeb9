import fs from 'node:fs';
import path from 'node:path';
import { VernalError } from '@vernal/context';
import { configure, type Setup } from './configure.fixture';

interface Case extends Setup {
  name: string;
  area: string;
  expect?: Record<string, string | null>;
  activeProfiles?: string[];
  /** What the error must say. */
  fails?: string[];
  failsOnRead?: string;
}

const cases: Case[] = JSON.parse(fs.readFileSync(path.join(__dirname, 'config-cases.fixture.json'), 'utf8'));

test.each(cases.filter((entry) => !entry.fails))('$area: $name', async (entry) => {
  const { environment } = await configure(entry);
  const values = Object.keys(entry.expect ?? {}).map((key) => [key, environment.getProperty(key) ?? null]);
  expect(Object.fromEntries(values)).toEqual(entry.expect ?? {});
  if (entry.activeProfiles) expect(environment.getActiveProfiles()).toEqual(entry.activeProfiles);
});

test.each(cases.filter((entry) => entry.fails))('$area refuses: $name', async (entry) => {
  const outcome = configure(entry).then(
    ({ environment }) => entry.failsOnRead && environment.getProperty(entry.failsOnRead),
  );
  await expect(outcome).rejects.toThrow(VernalError);
  for (const text of entry.fails!) await expect(outcome).rejects.toThrow(text);
});
