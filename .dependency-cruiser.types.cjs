// The direction of imports holds for types too. Cycles are left out: a type is gone before anything is loaded.
const { forbidden, options } = require('./.dependency-cruiser.cjs');

module.exports = {
  forbidden: forbidden.filter((rule) => !rule.to.circular),
  options: { ...options, tsPreCompilationDeps: true },
};
