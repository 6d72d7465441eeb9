// What Vernal's own packages share. This entry promises nothing.
import { copiesOf } from '@vernal/core/internal';

copiesOf('@vernal/context').add(__dirname);

export * from './index';

export { stateOf } from './environment/environment';
export { FoundProperty } from './environment/found-property';
export { checkNesting } from './environment/map-property-source';
export { PropertiesFile } from './environment/properties-file';
export { NameElement } from './environment/property-name';
export { PropertyReader } from './environment/property-reader';
export { SourceCursor } from './environment/source-cursor';
export { CompiledText } from './expression/compiled-text';
export { classpathCandidates } from './resources/application-root';
export { decodeText } from './resources/decode-text';

export { NotScanned } from './annotations/stereotypes';
export { unlessAwaitingEntry } from './scanning/entry-deadlock';
export { FileScanner } from './scanning/file-scanner';
export { ModuleLoader } from './scanning/module-loader';
export { PackageJson } from './scanning/package-json';

export { shutdownSignals } from './lifecycle/shutdown-hook';
export { partsOf } from './refresh/application-context';
export { settlesWithin } from './startup/deadline';
export { onIdleProcess, watchForIdleProcess } from './startup/idle-process';
export { StartupRecorder } from './startup/startup-recorder';
