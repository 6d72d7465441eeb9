import { compile } from '../project/compile';
import { openProject, type ProjectOptions } from '../project/project';

export function compileProject(options: ProjectOptions): number {
  compile(openProject(options));
  return 0;
}
