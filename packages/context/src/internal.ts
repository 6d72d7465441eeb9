// What Vernal's own packages share. This entry promises nothing.
import { noteCopy } from '@vernal/core/internal';

noteCopy('@vernal/context', __dirname);

export * from './index';

export { stateOf, variablesSource } from './environment/environment';
export { findProperties, findProperty } from './environment/find-property';
export { childKey, nestedTooDeeply, NESTING_LIMIT } from './environment/map-property-source';
export { howToSet, PlaceholderExpansion } from './environment/placeholder-expansion';
export { parseProfileExpression } from './environment/profile-expression';
export { loadPropertiesFile, sourcesOfDocuments } from './environment/properties-file';
export { appendElement, canonicalName, comparableName, dashed, element, parseName } from './environment/property-name';
export type { NameElement } from './environment/property-name';
export { originAt, originOf, type FoundProperty } from './environment/property-provider';
export { describeValue, invalidProperty, PropertyReader, type ResolvedProperty } from './environment/property-reader';
export { propertyIn, SourceCursor } from './environment/source-cursor';
export { classpathCandidates, findApplicationRoot } from './resources/application-root';
export { decodeText } from './resources/decode-text';
export { isFolder, unreadable } from './resources/file-resource';
export { parseProperties, type PropertiesEntry } from './resources/properties-parser';

export { createValueResolver } from './expression/value-resolver';

export { NotScanned } from './annotations/stereotypes';
export { conditionContext } from './conditions/condition';
export { partsOf } from './refresh/application-context';
export { TraceBinder } from './refresh/trace-binder';
export type { ClassScanner } from './scanning/component-scan';
export { FileScanner, type FileSurvey } from './scanning/file-scanner';
export { packageToScan } from './scanning/package-folder';
export { asLoaded, ModuleLoader, type ModuleExports } from './scanning/module-loader';
export { isInJest, isInTestRunner, vitestImporter } from './scanning/test-runners';
export { isTypeScript, sourceFiles } from './scanning/source-files';
export { settlesWithin } from './startup/deadline';
export { onIdleProcess, watchForIdleProcess } from './startup/idle-process';
export { StartupRecorder } from './startup/startup-recorder';

export { unlessAwaitingEntry } from './scanning/entry-deadlock';

export { shutdownSignals } from './lifecycle/shutdown-hook';
