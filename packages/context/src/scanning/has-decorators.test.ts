import { hasDecorators } from './has-decorators';

test.each([
  ['as written', '@Service()\nexport class A {}'],
  ['after export', 'export @Service class A {}'],
  ['by tsc', 'var __decorate = (this && this.__decorate) || function () {};'],
  ['by tsc, after a licence', '/* MIT */\nvar __decorate = function () {};\nA = __decorate([Service()], A);'],
  ['by tslib', 'A = tslib_1.__decorate([(0, boot_1.Service)()], A);'],
  ['as standard decorators', '__esDecorate(null, descriptor, decorators);'],
  ['by esbuild', 'A = __decorateClass([Service()], A);'],
  ['by swc', 'A = _ts_decorate._([Service()], A);'],
  ['by hand', 'class A {}\nService()(A);'],
  ['by hand, bare', 'class A {}\nboot.Job(A);'],
  ['by hand, with deep options', 'const Ä = class {};\nJob({ inject: [a(b(c(d(() => E))))] })(Ä);'],
  ['by hand, inline', 'Job()(class A {});'],
  ['by hand, on an imported class', "const { A } = require('a');\nService()(A);"],
])('decorators are seen %s', (_how, source) => {
  expect(hasDecorators(source)).toBe(true);
});

test.each([
  ['comments', '// @Service()\n/** @param a\nvar __decorate = 1; __decorate([]) */'],
  ['strings', `const a = '@Service() class A {}', b = " @b", c = require('@vernal/boot');`],
  ['templates', 'const code = `\nvar __decorate = 1;\n@Service() ${a ? `hi @you` : ""}`;'],
  ['regular expressions', 'const mail = /^(\\w+) @\\w+$/;'],
  ['constructors', 'class User {}\nnew Repository(User); new orm.Service(User);'],
  ['look-alike calls', "Debug('seed')(MESSAGE); db.Repository(User); String(LIMIT); my_decorate(a);"],
])('nothing is seen in %s', (_where, source) => {
  expect(hasDecorators(source)).toBe(false);
});
