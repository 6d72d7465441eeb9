import path from 'node:path';
import { VernalError } from '@vernal/core';
import type ts from 'typescript';
import type { TypeScript } from '../project/typescript-config';
import { shown } from '../terminal';
import { erasedDependencies } from './erased-dependencies';
import { erasedImplements } from './erased-implements';
import { erasedProperties } from './erased-values';
import { handlerParameters } from './handler-parameters';
import { Types } from './types';
import { unawaitedConditions } from './unawaited-conditions';
import { untypedBeans } from './untyped-beans';

const RULES = [
  erasedDependencies,
  untypedBeans,
  handlerParameters,
  erasedProperties,
  erasedImplements,
  unawaitedConditions,
];
const TESTS = /\.(test|spec|e2e-spec)\.\w+$|[\\/]__(tests|mocks)__[\\/]/;
const ACCEPTED = /^\s*\/\/\s*vernal-ignore\b/;

/** What the types promise and the compiled code cannot keep, under any profile. */
export function typeWarnings(typescript: TypeScript, program: ts.Program): VernalError[] {
  const types = new Types(typescript, program);
  const classesIn = (node: ts.Node): ts.ClassDeclaration[] => {
    const found = typescript.isClassDeclaration(node) ? [node] : [];
    node.forEachChild((child) => void found.push(...classesIn(child)));
    return found;
  };
  return program
    .getSourceFiles()
    .filter(
      (file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file) && !TESTS.test(file.fileName),
    )
    .flatMap((file) => {
      const lines = file.text.split(/\r\n?|[\n\u2028\u2029]/);
      const lineOf = (node: ts.Node): number => file.getLineAndCharacterOfPosition(node.getStart()).line;
      return classesIn(file)
        .flatMap((declaration) => RULES.flatMap((rule) => [...rule(types, declaration)]))
        .filter(({ node }) => ![node, node.parent].some((marked) => ACCEPTED.test(lines[lineOf(marked) - 1] ?? '')))
        .sort((a, b) => a.node.pos - b.node.pos)
        .map(({ node, ...problem }) => {
          const { line, character } = file.getLineAndCharacterOfPosition(node.getStart());
          const place = { file: shown(path.resolve(file.fileName)), line: line + 1, column: character + 1 };
          return new VernalError({ ...problem, place });
        });
    });
}
