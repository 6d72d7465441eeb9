// `validate FILE` prints what two public validators find in a document. `types FILE` prints a client's types for it.
import fs from 'node:fs';

const [command, file] = process.argv.slice(2);
const source = fs.readFileSync(file, 'utf8');

if (command === 'types') {
  const { default: generate, astToString } = await import('openapi-typescript');
  console.log(astToString(await generate(JSON.parse(source))));
} else {
  const { Validator } = await import('@seriousme/openapi-schema-validator');
  const { createConfig, lintFromString } = await import('@redocly/openapi-core');
  const { errors = [] } = await new Validator().validate(JSON.parse(source));
  // The official schema cannot say these.
  const rules = [
    'struct',
    'no-unresolved-refs',
    'no-identical-paths',
    'path-parameters-defined',
    'operation-parameters-unique',
    'operation-operationId-unique',
    'no-enum-type-mismatch',
    'spec-components-invalid-map-name',
  ];
  const config = await createConfig({ rules: Object.fromEntries(rules.map((rule) => [rule, 'error'])) });
  const problems = await lintFromString({ source, absoluteRef: file, config });
  console.log(JSON.stringify([errors, problems.map(({ ruleId, message }) => `${ruleId}: ${message}`)].flat()));
}
