import path from 'node:path';
import { scratchFolder } from '#testing/scratch';
import { planChunks } from './chunk-plan';

test('a library takes along neither what it puts off nor what only another library needs', () => {
  const sources = {
    main: "require('vernal');",
    vernal: "require('server'); require('files');",
    server: "require('router'); require('mime');\nfunction log() {\n  require('logger');\n}",
    files: "require('mime'); require('glob');",
    logger: "require('colours');",
    router: '',
    mime: '',
    glob: '',
    colours: '',
  };
  const dir = scratchFolder(
    Object.fromEntries(Object.entries(sources).map(([name, code]) => [`node_modules/${name}`, code])),
  );
  const fileOf = (name) => path.join(dir, 'node_modules', name);
  const modules = new Map(
    Object.entries(sources).map(([name, code]) => {
      const edges = [...code.matchAll(/'(\w+)'/g)].map(([, specifier]) => ({
        specifier,
        file: fileOf(specifier),
        isStatic: false,
      }));
      return [fileOf(name), { file: fileOf(name), isEsModule: false, edges }];
    }),
  );

  const chunks = planChunks({ modules } as never, [fileOf('main')], (file) => file === fileOf('vernal'));

  expect(Object.fromEntries(chunks.map(({ name, files }) => [name, files.map((file) => path.basename(file))]))).toEqual(
    {
      application: ['main', 'vernal'],
      server: ['server', 'router'],
      files: ['files', 'glob'],
      logger: ['logger', 'colours'],
      'shared.1': ['mime'],
    },
  );
});
