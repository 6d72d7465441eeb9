import path from 'node:path';
import { portablePath } from '../folders';
import { typeScriptOf } from '../project/typescript-config';
import type { RunOptions } from '../running/application-process';
import { examineProject } from '../running/examine';
import { compile } from '../project/compile';
import { openProject } from '../project/project';
import { projectSettings } from '../settings/project-settings';
import { SCHEMA_FILE, schemaSources, writeSchema } from '../settings/schema-file';
import { say, shown } from '../terminal';

export async function schema(options: RunOptions): Promise<number> {
  const project = openProject(options);
  const compiled = compile(project);
  const { findings, settings = [] } = await examineProject(
    project,
    compiled,
    { stopAt: 'checked', listsSettings: true },
    options,
  );
  const isNew = !schemaSources(project.root);
  const file = path.join(project.root, SCHEMA_FILE);
  // A configuration that is wrong is the very reason to want a schema.
  const hasChanged = writeSchema(
    project.root,
    projectSettings(typeScriptOf(project, true), compiled, settings),
    !findings,
  );
  if (!findings)
    say('Warning: the application does not start, so some of its keys may be missing. `vernal check` says why');
  console.log(hasChanged ? `Wrote ${shown(file)}.` : `${shown(file)} is up to date.`);
  if (isNew) {
    const way = portablePath(compiled.resources.classpath, file);
    console.log(`To point editors at it, begin application.yml with:\n\n  # yaml-language-server: $schema=${way}`);
  }
  return 0;
}
