import fs from 'node:fs';
import path from 'node:path';
import type { ApplicationAvailability } from '@vernal/boot';
import { Health, Status } from './health';
import type { HealthIndicator } from './health-indicator';
import type { DiskSpaceProperties } from './health-properties';

export type Indicator = Pick<HealthIndicator, 'health'>;

export const PROBES = { liveness: 'livenessState', readiness: 'readinessState' };

/** They are not beans, so they cost a start nothing. A bean that reports the same component replaces one. */
export function builtInIndicators(
  availability: ApplicationAvailability,
  disk: DiskSpaceProperties,
): Record<string, Indicator> {
  return {
    ping: { health: () => Health.up() },
    diskSpace: { health: () => diskSpace(path.resolve(disk.path), disk.threshold.toBytes()) },
    [PROBES.liveness]: { health: () => (availability.getLivenessState() === 'CORRECT' ? Health.up() : Health.down()) },
    [PROBES.readiness]: {
      health: () => (availability.getReadinessState() === 'ACCEPTING_TRAFFIC' ? Health.up() : Health.outOfService()),
    },
  };
}

async function diskSpace(folder: string, threshold: number): Promise<Health> {
  const exists = fs.existsSync(folder);
  const { blocks, bavail, bsize } = exists ? await fs.promises.statfs(folder) : { blocks: 0, bavail: 0, bsize: 0 };
  const free = bavail * bsize;
  const details = { total: blocks * bsize, free, threshold, path: folder, exists };
  return Health.status(exists && free >= threshold ? Status.UP : Status.DOWN, details);
}
