const STAGES = ['metadata', 'definitions', 'plans', 'instances', 'disposal', 'factory'];

const inPackage = (names) => `^packages/(${names})/`;
const vernal = (names) => `^(@vernal|packages)/(${names})(/|$)`;
const mayImportOnly = (name, allowed) => ({
  name: `${name}-imports-downward`,
  comment: 'Imports point one way: starters -> boot -> context -> core. aop and xml sit on context.',
  severity: 'error',
  from: { path: inPackage(name) },
  to: { path: vernal('[^/]+'), pathNot: vernal([name, ...allowed].join('|')) },
});

module.exports = {
  forbidden: [
    {
      name: 'no-cycles',
      comment: 'A cycle between modules makes their order of loading matter.',
      severity: 'error',
      from: {},
      to: { circular: true },
    },
    {
      name: 'no-folder-cycles',
      comment: 'Folders show the architecture only while they can be read in layers.',
      severity: 'error',
      scope: 'folder',
      from: { path: '^packages/[^/]+/src/[^/]+$' },
      to: { circular: true },
    },
    mayImportOnly('core', []),
    mayImportOnly('context', ['core']),
    mayImportOnly('boot', ['core', 'context']),
    mayImportOnly('xml', ['core', 'context']),
    mayImportOnly('aop', ['core', 'context']),
    ...STAGES.slice(0, -1).map((stage, i) => ({
      name: `${stage}-knows-no-later-stage`,
      comment: 'Data goes one way through the container.',
      severity: 'error',
      from: { path: `^packages/core/src/${stage}/` },
      to: { path: `^packages/core/src/(${STAGES.slice(i + 1).join('|')})/` },
    })),
    {
      name: 'starters-use-the-public-api',
      comment: "Our starters and examples use only what anyone's can.",
      severity: 'error',
      from: { path: '^(packages/starter-|apps/)' },
      to: { path: '^@vernal/[^/]+/internal$|^packages/[^/]+/dist/internal' },
    },
    {
      name: 'core-does-no-io',
      comment: 'The bean factory works anywhere, and tests need no files for it.',
      severity: 'error',
      from: { path: inPackage('core') },
      to: { dependencyTypes: ['core'], path: '^(node:)?(fs|net|http|https|child_process)' },
    },
  ],
  options: {
    // A name under @vernal/ is matched as written, so nothing needs to be built first.
    doNotFollow: { path: 'node_modules|/dist/' },
    exclude: { path: '\\.(test|fixture)\\.ts$' },
    enhancedResolveOptions: { extensions: ['.ts', '.js'] },
  },
};
