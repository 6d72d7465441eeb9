// What Vernal's own packages share. This entry promises nothing.
import { noteCopy } from '@vernal/core/internal';

noteCopy('@vernal/boot', __dirname);

export * from './index';

export { DefaultLoggingSystem } from './logging/default-logging-system';

export { createEnvironment } from './config-data/create-environment';
export { loadConfigData } from './config-data/load-config-data';

export { failureReport } from './failure/failure-report';
export { linkedSourceMap, MAP_COMMENT } from './failure/linked-source-map';
export { mapPlaces } from './failure/source-places';
export { fileOf, hasModule, installedPackages, type Installation } from './manifests/installation';
export type { ManifestEntry } from './manifests/manifest';
export { loadExport } from './manifests/spring-factories';
export { heldLaunchOf } from './run/imported-entry';
export { findPackage, readPackage } from './manifests/packages';
export { takeOverLaunches, type Launch, type Launcher } from './run/launch';
export { ENTRY_MARK } from './run/prepare-context';
export { runApplication } from './run/run-application';
export { launchOf } from './run/spring-application';
