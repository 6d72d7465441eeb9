import { application, run } from '#testing/application';

const MAIN = `import { SpringApplication, SpringBootApplication } from '@vernal/boot';
  @SpringBootApplication() class App {}
  void SpringApplication.run(App).then((c) => console.log('> ' + c.getBean('cart').part.part.constructor.name));`;
const part = (name: string, needs?: string, barrel = './index.js') => `import { Service } from '@vernal/boot';
  ${needs ? `import { ${needs} } from '${barrel}';` : ''}
  @Service() export class ${name} { constructor(${needs ? `readonly part: ${needs}` : ''}) {} }`;
const barrel = (...names: string[]) => names.map((name) => `export * from './${name}.js';`).join('\n');
const parts = (from?: string) => ({
  'src/parts/axle.ts': part('Axle'),
  'src/parts/bogie.ts': part('Bogie', 'Axle', from),
  'src/parts/cart.ts': part('Cart', 'Bogie', from),
});

describe.each(['commonjs', 'module'] as const)('in a %s application, components import each other through', (type) => {
  test.each([
    ['an index', { ...parts(), 'src/parts/index.ts': barrel('axle', 'bogie', 'cart') }],
    [
      'named exports in a file of any name',
      {
        ...parts('./public-api.js'),
        'src/parts/public-api.ts':
          "export { Axle } from './axle.js'; export { Bogie } from './bogie.js'; export { Cart } from './cart.js';",
      },
    ],
    [
      'a barrel of barrels',
      {
        'src/a/axle.ts': part('Axle'),
        'src/a/index.ts': barrel('axle'),
        'src/b/bogie.ts': part('Bogie', 'Axle', '../index.js'),
        'src/b/index.ts': barrel('bogie'),
        'src/cart.ts': part('Cart', 'Bogie'),
        'src/index.ts': barrel('a/index', 'b/index', 'cart'),
      },
    ],
    [
      "a barrel whose order does not serve, where the scan's does",
      {
        ...parts(),
        'src/parts/bogie.ts': part('Bogie', 'Axle', './axle.js'),
        'src/parts/index.ts': barrel('cart', 'bogie', 'axle'),
      },
    ],
    ...['tokens', 'index'].map(
      (home) =>
        [
          `a barrel that would be loaded too early for a constant in ${home}.ts`,
          {
            ...parts(),
            'src/parts/a-cart.ts': `import { LABEL } from './index.js'; LABEL.at(0); ${part('Cart', 'Bogie')}`,
            'src/parts/cart.ts': '',
            'src/parts/tokens.ts': 'export const OTHER = 1;',
            'src/parts/index.ts': barrel('axle', 'bogie', 'a-cart', 'tokens'),
            [`src/parts/${home}.ts`]: `${home === 'index' ? barrel('axle', 'bogie', 'a-cart') : ''}\nexport const LABEL = 'cart';`,
          },
        ] as const,
    ),
  ])('%s', async (_title, files) => {
    const { said, output } = await run(application({ 'src/main.ts': MAIN, ...files }, { type }));
    expect(said.length > 0 ? said : output).toEqual(['Axle']);
  });
});

test('a barrel that no component imports is not run', async () => {
  const files = {
    ...parts('./axle.js'),
    'src/parts/cart.ts': part('Cart', 'Bogie', './bogie.js'),
    'src/parts/index.ts': `${barrel('axle', 'bogie', 'cart')} console.log('> RAN');`,
  };
  expect((await run(application({ 'src/main.ts': MAIN, ...files }))).said).toEqual(['Axle']);
});
