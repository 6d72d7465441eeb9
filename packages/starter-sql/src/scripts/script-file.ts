import { isUtf8 } from 'node:buffer';
import path from 'node:path';
import { FileResource, VernalError } from '@vernal/boot';
import { is, tokensOf, type Syntax } from '../statements/tokens';

/** What a `.conf` file beside a script may say of it. */
export interface ScriptConfig {
  readonly encoding?: string;
  readonly executeInTransaction?: boolean;
  readonly placeholderReplacement?: boolean;
  readonly shouldExecute?: string;
}

/** A file of SQL, as it is written. */
export class ScriptFile {
  readonly name: string;
  /** A checkout on Windows, or an editor's byte-order mark, must not count as an edit. */
  readonly text: string;

  constructor(
    readonly file: string,
    readonly config: ScriptConfig,
  ) {
    this.name = path.basename(file);
    this.text = read(file, config.encoding);
  }

  /** It has comments at most. */
  isEmpty(syntax: Syntax): boolean {
    for (const token of tokensOf(this.text, syntax)) if (!is(token, ';')) return false;
    return true;
  }

  /** Whether it had this checksum when it was applied, which may have been before its encoding was named. */
  hasChecksum(checksum: string): boolean {
    return checksumOf(this.text) === checksum || (!!this.config.encoding && checksumOf(read(this.file)) === checksum);
  }

  /** No code page can be told from another, and a wrong guess would be stored for good. Comments are not stored. */
  expectKnownEncoding(syntax: Syntax): void {
    if (this.config.encoding || /^\p{ASCII}*$/u.test(this.text)) return;
    const bytes = new FileResource(this.file).readBytes();
    if (isUtf8(bytes) || bytes.includes(0)) return;
    const latin1 = bytes.toString('latin1');
    for (const { text, start } of tokensOf(latin1, syntax)) {
      if (isUtf8(Buffer.from(text, 'latin1'))) continue;
      throw invalidScript(
        this,
        'is not UTF-8, so its text could be stored garbled',
        'Save it as UTF-8, or name its encoding, as in spring.flyway.encoding=windows-1252 or spring.sql.init.encoding.',
        lineAt(latin1, start),
      );
    }
  }
}

export function checksumOf(text: string): string {
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return createHash('sha256').update(text.trimEnd()).digest('hex');
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

/** `flaw` goes on from the file's name. */
export function invalidScript({ file }: { file: string }, flaw: string, action: string, line?: number): VernalError {
  const description = `${path.basename(file)} ${flaw}.`;
  return new VernalError({ code: 'MIGRATION_INVALID', description, place: { file, line }, action });
}

export function readScriptConfig(file: string): ScriptConfig {
  const config: Record<string, string | boolean> = {};
  for (const [i, line] of read(file).split('\n').entries()) {
    if (/^\s*(#|$)/.test(line)) continue;
    const [, key = '', value = ''] = /^\s*(\w+)\s*[=:]\s*(.*?)\s*$/.exec(line) ?? [];
    const isSwitch = key === 'executeInTransaction' || key === 'placeholderReplacement';
    if (isSwitch ? !/^(true|false)$/i.test(value) : key !== 'encoding' && key !== 'shouldExecute') {
      const action =
        'Write encoding=…, shouldExecute=…, or executeInTransaction or placeholderReplacement with =true or =false.';
      throw invalidScript({ file }, 'has a line that is no setting of a script', action, i + 1);
    }
    config[key] = isSwitch ? /true/i.test(value) : value;
  }
  return config;
}

function read(file: string, encoding?: string): string {
  // A guess matters only for a script that is about to run, and `expectKnownEncoding` refuses that.
  return new FileResource(file, encoding, () => undefined).readText().replace(/\r\n?/g, '\n');
}
