// Loaded before the entry file, in each process that the command line starts.
import { examineLaunch } from '../running/examine-launch';
import { TASK_VARIABLE, type HostTask } from '../running/host-protocol';
import { standBy, watchLaunch } from '../running/watch-launch';

const PATIENCE_MS = 35_000;

const given = process.env[TASK_VARIABLE];
if (given !== undefined) {
  // The application's own children and workers are not ours to host.
  delete process.env[TASK_VARIABLE];
  process.execArgv.splice(process.execArgv.indexOf(__filename) - 1, 2);

  // The channel closes when the command line wants a stop, and also when it has been killed.
  process.once('disconnect', () => {
    // On Windows a real signal would end the process at once.
    if (!process.emit('SIGTERM', 'SIGTERM')) process.exit(143);
    setTimeout(() => process.exit(1), PATIENCE_MS).unref();
  });
  process.channel?.unref();

  const { examination, boot, standsBy } = JSON.parse(given) as HostTask;
  if (standsBy) standBy();
  if (examination) examineLaunch(examination, boot);
  else watchLaunch(boot);
}
