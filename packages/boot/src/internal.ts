// What Vernal's own packages share. This entry promises nothing.
import { copiesOf } from '@vernal/core/internal';

copiesOf('@vernal/boot').add(__dirname);

export * from './index';

export { failureReport } from './failure/failure-report';
export { linkedSourceMap } from './failure/linked-source-map';
export { mapPlaces } from './failure/source-places';
export { installedPackages, type Installation } from './manifests/installation';
export { loadExport } from './manifests/spring-factories';
export { heldLaunchOf } from './run/imported-entry';
export { takeOverLaunches, type Launch } from './run/launch';
export { ENTRY_MARK } from './run/prepare-context';
export { launchOf } from './run/spring-application';
