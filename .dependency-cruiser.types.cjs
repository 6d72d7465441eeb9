// The direction of imports holds for types too. Circles of types among files are left to scripts/import-circles.mjs.
const { forbidden, options } = require('./.dependency-cruiser.cjs');

module.exports = {
  forbidden: forbidden.filter((rule) => rule.name !== 'no-cycles'),
  options: { ...options, tsPreCompilationDeps: true },
};
