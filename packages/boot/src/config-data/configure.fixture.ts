import { scratchFolder } from '#testing/scratch';
import { ResourceLoader } from '@vernal/context';
import { ApplicationArguments } from './application-arguments';
import { createEnvironment } from './create-environment';
import { loadConfigData, type ConfigDataOptions } from './load-config-data';

export interface Setup extends Omit<ConfigDataOptions, 'resourceLoader'> {
  files?: Record<string, string | Uint8Array>;
  folder?: string;
  env?: Record<string, string>;
  args?: string[];
  defaultProperties?: object;
  overrides?: object;
}

/** Loads the configuration of an application that has these files, variables and arguments. */
export async function configure({ files, folder = scratchFolder(files), env = {}, args, ...options }: Setup) {
  const resourceLoader = new ResourceLoader({ workingDirectory: folder });
  const warnings: string[] = [];
  const relative = (text: string) => text.replaceAll(`${folder}/`, '');
  try {
    const environment = createEnvironment({
      ...options,
      args: new ApplicationArguments(args),
      resourceLoader,
      variables: env,
      onWarning: (message) => warnings.push(relative(message)),
    });
    const report = await loadConfigData(environment, { ...options, resourceLoader });
    return {
      environment,
      resourceLoader,
      relative,
      files: report.files.map(relative),
      warnings,
    };
  } catch (error) {
    (error as Error).message = (error as Error).message.replaceAll(`${folder}/`, '');
    throw error;
  }
}
