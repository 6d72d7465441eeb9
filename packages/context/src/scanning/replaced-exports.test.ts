import { transformSync } from 'esbuild';
import { application, run } from '#testing/application';

test.each(['commonjs', 'module'] as const)(
  "under esbuild's experimental decorators, a %s file's exports show a replaced class",
  async (type) => {
    const compile = (source: string) =>
      transformSync(
        `import { Scope, Service, SpringApplication, SpringBootApplication } from '@vernal/boot'; ${source}`,
        {
          loader: 'ts',
          target: 'es2022',
          format: type === 'module' ? 'esm' : 'cjs',
          tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
        },
      ).code;
    const files = {
      'dist/main.js': compile(`import './couriers.js'; @SpringBootApplication() class App {}
      void SpringApplication.run(App).then((c) => {
        for (const name of ['above', 'between', 'below', 'plain', 'fancy']) console.log('>', name, c.getBean(name).isAudited, c.isPrototype(name));
      });`),
      'dist/couriers.js': compile(`const Audited = (Base) => class extends Base { isAudited = true; };
      @Audited @Service() export class Above {}
      @Service() @Audited @Scope('prototype') export class Between {}
      @Service() @Audited export class Below {}
      @Service() class Plain {}
      @Service() class Fancy extends Plain {}
      export { Fancy as Plain };`),
    };
    expect((await run(application(files, { type }))).said).toEqual([
      'above true false',
      'between true true',
      'below true false',
      'plain undefined false',
      'fancy undefined false',
    ]);
  },
);
