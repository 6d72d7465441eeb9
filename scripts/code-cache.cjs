// Keeps what V8 has compiled of a package's file, for the next start. Node 20 has no such cache, and that of later
// releases holds only a file's top level, where this one holds every function that a start has called.
const fs = require('node:fs');
const Module = require('node:module');
const path = require('node:path');

/** `run()` calls these once the application is ready. */
const UNSAVED = Symbol.for('vernal.unsaved-code');
/** Each package has a copy of this file, and they share one buffer. */
const BUFFER = Symbol.for('vernal.code-buffer');
/** Twice what is needed, as V8 copies code that does not begin at a multiple of eight. */
const CHECKSUM_BYTES = 8;

function isWanted() {
  const { NODE_DISABLE_COMPILE_CACHE, NODE_V8_COVERAGE } = process.env;
  // Bundlers and test runners load modules in their own way, and Node maps the stack traces of only what it has loaded.
  // Without user ids, nothing tells who has written a cache.
  return (
    module instanceof Module &&
    !(NODE_DISABLE_COMPILE_CACHE || NODE_V8_COVERAGE || process.sourceMapsEnabled) &&
    process.geteuid !== undefined
  );
}

/** A cache is executable, so nobody else may have been able to write it. */
const isPrivate = ({ uid, mode }) => uid === process.geteuid() && (mode & 0o022) === 0;

function privateFolder() {
  const { NODE_COMPILE_CACHE, TMPDIR } = process.env;
  const folder = path.resolve(NODE_COMPILE_CACHE || TMPDIR || '/tmp', `vernal-code-${process.geteuid()}`);
  const stats = fs.lstatSync(folder, { throwIfNoEntry: false });
  return !stats || (stats.isDirectory() && isPrivate(stats)) ? folder : undefined;
}

/**
 * A file's bytes between two texts, good until the next call. Fresh memory costs more than the reading does, so the
 * same is used for every file until it is collected.
 */
function bytesOf(descriptor, size, before = '', after = '') {
  const length = before.length + size + after.length;
  let buffer = globalThis[BUFFER]?.deref();
  if (!(buffer?.length >= length)) globalThis[BUFFER] = new WeakRef((buffer = Buffer.allocUnsafeSlow(length * 3)));
  if (fs.readSync(descriptor, buffer, buffer.write(before), size, 0) !== size) throw new Error('The file has changed.');
  buffer.write(after, length - after.length);
  return buffer.subarray(0, length);
}

function withFile(file, flags, use) {
  const descriptor = fs.openSync(file, fs.constants.O_RDONLY | flags);
  try {
    return use(descriptor, fs.fstatSync(descriptor));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** V8 checks only the length of the source, and crashes on damaged code. So the checksum covers both. */
function read(cache, checksumOf) {
  try {
    return withFile(cache, fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK, (descriptor, stats) => {
      if (!isPrivate(stats)) return undefined;
      const bytes = bytesOf(descriptor, stats.size);
      const code = bytes.subarray(CHECKSUM_BYTES);
      return bytes.readUInt32LE() === checksumOf(code) ? code : undefined;
    });
  } catch {
    return undefined;
  }
}

function write(cache, script, checksumOf) {
  const draft = `${cache}.${process.pid}-${Math.random()}`;
  try {
    fs.mkdirSync(path.dirname(cache), { recursive: true, mode: 0o700 });
    if (!privateFolder()) return;
    // The file comes first, so that a read-only disk costs no time.
    fs.writeFileSync(draft, '', { flag: 'wx', mode: 0o600 });
    try {
      const code = script.createCachedData();
      const checksum = Buffer.alloc(CHECKSUM_BYTES);
      checksum.writeUInt32LE(checksumOf(code));
      fs.appendFileSync(draft, Buffer.concat([checksum, code]));
      fs.renameSync(draft, cache);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  } catch {
    // The next start compiles again.
  }
}

function compile(file) {
  const folder = privateFolder();
  if (!folder) return undefined;
  const { crc32 } = require('node:zlib');
  const { Script } = require('node:vm');
  const opening = '(function (exports, require, module, __filename, __dirname) {';
  const bytes = withFile(file, 0, (descriptor, { size }) => bytesOf(descriptor, size, opening, '\n})'));
  const [source, sourceChecksum] = [bytes.toString(), crc32(bytes, crc32(file))];
  const cache = path.join(folder, `${crc32(file).toString(16)}-${process.version}-${process.arch}`);
  const checksumOf = (code) => crc32(code, sourceChecksum);
  const cachedData = read(cache, checksumOf);
  const script = new Script(source, { filename: file, cachedData });
  if (!cachedData || script.cachedDataRejected)
    (globalThis[UNSAVED] ??= []).push(() => write(cache, script, checksumOf));
  return script.runInThisContext();
}

/** Puts a file of this folder among Node's loaded modules. Where it does not, the `require` that follows does. */
module.exports = function preload(name) {
  let file, run;
  try {
    if (!isWanted()) return;
    file = path.join(__dirname, name);
    run = require.cache[file] ? undefined : compile(file);
  } catch {
    return;
  }
  if (!run) return;
  const loading = (require.cache[file] = Object.assign(new Module(file, module), {
    filename: file,
    paths: module.paths,
  }));
  try {
    run.call(loading.exports, loading.exports, Module.createRequire(file), loading, file, path.dirname(file));
    loading.loaded = true;
  } finally {
    if (!loading.loaded) delete require.cache[file];
  }
};
