import { Configuration, FileResource, PropertySource } from '@vernal/boot';
import { scratchFolder } from '#testing/scratch';
import { RecordedLog, start } from '../quiet-application.fixture';

@Configuration()
@PropertySource('optional:file:named.properties')
class App {}

/** The text that the application finds, and the warnings on the way. */
async function read(file: string, content: string | Buffer, ...args: string[]) {
  const loggingSystem = new RecordedLog();
  const options = { loggingSystem, logStartupInfo: false, bannerMode: file.includes('banner') ? 'log' : 'off' };
  const context = await start(App, {
    ...options,
    files: { [file]: content },
    args: ['--spring.config.import=optional:configtree:tree/', ...args],
  });
  const look = () => context.getEnvironment().getProperty('name') ?? context.getMessage('name', null, null, undefined);
  look();
  const text = file.includes('banner') ? loggingSystem.lines.shift() : look();
  return { text, warnings: loggingSystem.lines };
}

const BUNDLE = 'resources/messages.properties';

describe.each([
  ['application.yml', 'name: '],
  ['application.properties', 'name='],
  ['.env', 'NAME='],
  ['named.properties', 'name='],
  ['tree/name', ''],
  ['resources/banner.txt', ''],
  [BUNDLE, 'name='],
])('%s', (file, start) => {
  test.each(['utf8', 'utf16le'] as const)('is read in %s', async (encoding) => {
    expect(await read(file, Buffer.from(`\uFEFF${start}Zoë\r\n`, encoding))).toEqual({ text: 'Zoë', warnings: [] });
  });

  test('is read in Windows-1252, with one warning', async () => {
    const warnings = [`${file}:1 is not UTF-8 and was read as Windows-1252. Save the file as UTF-8.`];
    expect(await read(file, Buffer.from(`${start}Zoë\n`, 'latin1'))).toEqual({ text: 'Zoë', warnings });
  });

  test('is warned of when an editor has lost a character', async () => {
    expect((await read(file, `${start}Zo\uFFFD\n`)).warnings).toEqual([
      expect.stringContaining('replacement character'),
    ]);
  });
});

test('a mark outranks the encoding of the bundles, and UTF-8 without one is warned of', async () => {
  const latin1 = '--spring.messages.encoding=ISO-8859-1';
  expect(await read(BUNDLE, Buffer.from('name=Zoë', 'latin1'), latin1)).toEqual({ text: 'Zoë', warnings: [] });
  expect(await read(BUNDLE, '\uFEFFname=Zoë', latin1)).toEqual({ text: 'Zoë', warnings: [] });
  expect((await read(BUNDLE, 'name=Zoë', latin1)).warnings).toEqual([expect.stringContaining('looks like UTF-8')]);
});

test.each([
  ['tree/name', 'Zoë\n\n', 'blank lines'],
  ['named.properties', 'name=Zoë ', 'ends in a space'],
  [BUNDLE, 'name="Zoë"\ncity="Oslo"', 'every message stands in quotes'],
])('in %s, %j is warned of', async (file, content, remark) => {
  expect((await read(file, content)).warnings).toEqual([expect.stringContaining(remark)]);
});

test('a file that other code reads warns through the process', () => {
  const emitWarning = jest.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const folder = scratchFolder({ 'terms.txt': Buffer.from('Zoë', 'latin1') });
  expect(new FileResource(`${folder}/terms.txt`).readText()).toBe('Zoë');
  expect(emitWarning.mock.calls).toEqual([[expect.stringContaining('terms.txt:1 is not UTF-8')]]);
  emitWarning.mockRestore();
});
