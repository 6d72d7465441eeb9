// Reads dependency-cruiser's JSON, and fails for its violations and for a circle that is large or leaves its folder.
import fs from 'node:fs';
import path from 'node:path';

const MOST_FILES = 8;

const { modules, summary } = JSON.parse(fs.readFileSync(0, 'utf8'));
const imports = new Map(modules.map(({ source, dependencies }) => [source, dependencies.map((one) => one.resolved)]));

function reachOf(file) {
  const reached = new Set(imports.get(file));
  for (const each of reached) for (const next of imports.get(each) ?? []) reached.add(next);
  return reached;
}

const reaches = new Map([...imports.keys()].map((file) => [file, reachOf(file)]));
const problems = new Set(summary.violations.map(({ rule, from, to }) => `${rule.name}: ${from} -> ${to}`));
for (const [file, reached] of reaches) {
  const circle = [...reached].filter((other) => reaches.get(other)?.has(file)).sort();
  const list = circle.join('\n  ');
  if (circle.length > MOST_FILES) problems.add(`More than ${MOST_FILES} files import each other:\n  ${list}`);
  if (new Set(circle.map(path.dirname)).size > 1) problems.add(`A circle of imports leaves its folder:\n  ${list}`);
}
for (const problem of problems) console.error(problem);
process.exitCode = problems.size > 0 ? 1 : 0;
