import { VernalError } from '@vernal/core';
import { compile, type Compiled } from '../project/compile';
import { openProject, type Project } from '../project/project';
import { shown } from '../terminal';
import { ApplicationProcess, type RunOptions } from './application-process';
import type { Examination, Findings, HostMessage } from './host-protocol';

/** Compiles the application and has it describe itself. If it fails, that is reported and there are no findings. */
export async function examine(
  examination: Examination,
  options: RunOptions,
  onCompiled?: (compiled: Compiled) => void,
): Promise<Findings | undefined> {
  const project = openProject(options);
  const compiled = compile(project);
  onCompiled?.(compiled);
  const { findings, report } = await examineProject(project, compiled, examination, options);
  if (report !== undefined) console.error(`APPLICATION FAILED TO START\n\n${report}`);
  return findings;
}

export async function examineProject(
  project: Project,
  { entry }: Compiled,
  examination: Examination,
  options: RunOptions,
): Promise<HostMessage> {
  const application = new ApplicationProcess(project, entry, options, { examination });
  const code = await application.ended;
  const { message } = application;
  if (message.findings || message.report !== undefined) return message;
  throw new VernalError({
    code: 'APPLICATION_NOT_RUN',
    description: `${shown(entry)} ended (${code}) before its SpringApplication could be examined.`,
    action: code === 0 ? 'Name the file that calls SpringApplication.run with --entry.' : 'See its output above.',
  });
}
