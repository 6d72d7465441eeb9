// The main.js of every build.
import fs from 'node:fs';
import path from 'node:path';
import { TABLE_FILE, type BundleTable } from '../runtime/bundle-table';
import { ModulePaths } from '../runtime/module-paths';
import { ModuleRegistry } from '../runtime/module-registry';
import { recordedBundle } from '../runtime/recorded-bundle';

const table = JSON.parse(fs.readFileSync(path.join(__dirname, TABLE_FILE), 'utf8')) as BundleTable;
const paths = new ModulePaths(__dirname, table);
const registry = new ModuleRegistry(table, paths);

Object.assign(globalThis, { [Symbol.for('vernal.bundle')]: recordedBundle(table, paths, registry) });
// An ES module compares this with its own path, to learn whether it was started.
const entry = paths.files[table.entry]!;
if (fs.existsSync(entry)) process.argv[1] = entry;
// A serverless platform loads this file for the handler that the entry file exports.
const loaded = registry.load(table.entry);
if (!(loaded instanceof Promise)) module.exports = loaded;
