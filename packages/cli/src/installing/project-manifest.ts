import fs from 'node:fs';
import path from 'node:path';
import { FileResource } from '@vernal/context';
import { readPackageJson, type PackageJson } from '../project/package-json';

type Ranges = Record<string, string>;
type Section = 'dependencies' | 'optionalDependencies' | 'devDependencies';

interface Content extends PackageJson {
  allowScripts?: Record<string, boolean>;
  vernal?: { starters?: string[] | string };
  overrides?: Ranges;
  resolutions?: Ranges;
  pnpm?: { overrides?: Ranges };
}

const SECTIONS: readonly Section[] = ['dependencies', 'optionalDependencies', 'devDependencies'];

/** A project's package.json, as it is being changed. */
export class ProjectManifest {
  readonly #content: Content;
  readonly #original: string;

  constructor(readonly root: string) {
    this.#content = structuredClone(readPackageJson(root));
    this.#original = JSON.stringify(this.#content);
  }

  get file(): string {
    return path.join(this.root, 'package.json');
  }

  /** The starters that are listed for an install from git. */
  get listed(): string[] {
    return [this.#content.vernal?.starters ?? []].flat();
  }

  /** Where each dependency comes from. */
  specs(): Map<string, string> {
    return new Map(SECTIONS.toReversed().flatMap((section) => Object.entries(this.#content[section] ?? {})));
  }

  /** Whether the application has it as it runs. */
  runsWith(name: string): boolean {
    return name in { ...this.#content.dependencies, ...this.#content.optionalDependencies };
  }

  /** One that was there for development alone moves, with its spec. */
  depend(name: string, spec: string): void {
    if (this.runsWith(name)) return;
    this.#insert('dependencies', name, this.#content.devDependencies?.[name] ?? spec);
    delete this.#content.devDependencies?.[name];
  }

  dependForDevelopment(name: string, spec: string): void {
    if (!this.specs().has(name)) this.#insert('devDependencies', name, spec);
  }

  /** Also in the overrides, which npm wants to agree with the dependencies. */
  move(name: string, spec: string): void {
    const { overrides, resolutions, pnpm } = this.#content;
    const old = this.specs().get(name);
    for (const ranges of [
      ...SECTIONS.map((section) => this.#content[section]),
      overrides,
      resolutions,
      pnpm?.overrides,
    ])
      if (ranges && name in ranges && ranges[name] === old) ranges[name] = spec;
  }

  list(starter: string): void {
    if (!this.listed.includes(starter))
      this.#content.vernal = { ...this.#content.vernal, starters: [...this.listed, starter] };
  }

  /** Only in a project that keeps such a list, and never against it. */
  skipScript(name: string): void {
    if (this.#content.allowScripts) this.#content.allowScripts[name] ??= false;
  }

  /** Keeps the file's indentation and line endings. */
  save(): boolean {
    if (JSON.stringify(this.#content) === this.#original) return false;
    const text = new FileResource(this.file).readText();
    const written = JSON.stringify(this.#content, undefined, /^[ \t]+(?=")/m.exec(text)?.[0] ?? 2);
    fs.writeFileSync(
      this.file,
      written.replaceAll('\n', /\r?\n/.exec(text)?.[0] ?? '\n') + text.slice(text.trimEnd().length),
    );
    return true;
  }

  /** Before the first name that sorts after it, so that the others keep their order. */
  #insert(section: Section, name: string, spec: string): void {
    const entries = Object.entries(this.#content[section] ?? {});
    const after = entries.findIndex(([other]) => other.localeCompare(name, 'en') > 0);
    this.#content[section] = Object.fromEntries(entries.toSpliced(after < 0 ? entries.length : after, 0, [name, spec]));
  }
}
