import fs from 'node:fs';
import path from 'node:path';
import { FileResource } from '@vernal/context';
import { VernalError } from '@vernal/core';
import { isMap, parseDocument, type Document } from 'yaml';
import { isFile } from '../folders';
import { tarballIn } from './origin';
import type { ProjectManifest } from './project-manifest';

/** pnpm resolves each package's dependencies by themselves, so its settings name every tarball too. */
export class PnpmSettings {
  readonly file: string;
  readonly #document: Document | undefined;
  readonly #text: string;

  constructor(root: string) {
    this.file = path.join(root, 'pnpm-workspace.yaml');
    this.#text = isFile(this.file) ? new FileResource(this.file).readText() : '';
    this.#document = this.#text.includes('@vernal/') ? parseDocument(this.#text) : undefined;
    const [error] = this.#document?.errors ?? [];
    if (!error) return;
    throw new VernalError({
      code: 'PACKAGE_JSON_INVALID',
      description: `pnpm's settings cannot be read, so nothing was changed: ${error.message.split('\n')[0]}`,
      place: { file: this.file },
      action: 'Correct the file.',
    });
  }

  /** Does nothing in a project that has no such overrides. */
  follow(manifest: ProjectManifest, idleScripts: readonly string[]): void {
    const document = this.#document;
    if (!document?.hasIn(['overrides', '@vernal/boot'])) return;
    const before = JSON.stringify(document);
    for (const [name, spec] of manifest.specs())
      if (name.startsWith('@vernal/') && tarballIn(spec)) document.setIn(['overrides', name], spec);
    // A key whose last entry was deleted is left without a value.
    if (document.has('allowBuilds') && document.get('allowBuilds') == null && idleScripts.length > 0)
      document.set('allowBuilds', document.createNode({}));
    for (const name of isMap(document.get('allowBuilds')) ? idleScripts : [])
      if (!document.hasIn(['allowBuilds', name])) document.setIn(['allowBuilds', name], false);
    if (JSON.stringify(document) === before) return;
    const text = document.toString({ lineWidth: 0, singleQuote: !this.#text.includes('"@vernal/') });
    fs.writeFileSync(this.file, text.replace(/\r?\n/g, /\r?\n/.exec(this.#text)?.[0] ?? '\n'));
  }
}
