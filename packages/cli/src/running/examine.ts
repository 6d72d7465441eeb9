import { VernalError } from '@vernal/core';
import { compile } from '../project/compile';
import { openProject } from '../project/project';
import { shown } from '../terminal';
import { ApplicationProcess, type RunOptions } from './application-process';
import type { Examination, Findings } from './host-protocol';

/** Compiles the application and has it describe itself. If it fails, that is reported and there are no findings. */
export async function examine(examination: Examination, options: RunOptions): Promise<Findings | undefined> {
  const project = openProject(options);
  const { entry } = compile(project);
  const application = new ApplicationProcess(project, entry, options, examination);
  const code = await application.ended;
  const { findings, report } = application.message;
  if (report !== undefined) console.error(`APPLICATION FAILED TO START\n\n${report}`);
  if (findings || report !== undefined) return findings;
  throw new VernalError({
    code: 'APPLICATION_NOT_RUN',
    description: `${shown(entry)} ended (${code}) before its SpringApplication could be examined.`,
    action: code === 0 ? 'Name the file that calls SpringApplication.run with --entry.' : 'See its output above.',
  });
}
