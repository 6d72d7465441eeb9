// The root package's dependencies are for those who install this repository from git. The workspace has no use for them.
const readPackage = (manifest) => (manifest.name === 'vernal' ? { ...manifest, dependencies: {} } : manifest);

module.exports = { hooks: { readPackage } };
