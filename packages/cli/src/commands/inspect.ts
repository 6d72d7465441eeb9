import path from 'node:path';
import { renderInspector, type Inspection } from '@vernal/starter-actuator';
import { writeFile } from '../folders';
import { beanTable } from '../inspecting/bean-table';
import { mermaidGraph } from '../inspecting/mermaid';
import type { RunOptions } from '../running/application-process';
import { examine } from '../running/examine';
import { say, shown } from '../terminal';

const RENDERERS = {
  text: beanTable,
  html: renderInspector,
  json: (inspection: Inspection) => JSON.stringify(inspection, undefined, 2),
  mermaid: mermaidGraph,
};

type Format = keyof typeof RENDERERS;

const ENDINGS: Partial<Record<string, Format>> = {
  '.html': 'html',
  '.htm': 'html',
  '.json': 'json',
  '.mmd': 'mermaid',
  '.mermaid': 'mermaid',
};

export interface InspectOptions extends RunOptions {
  readonly format?: Format;
  readonly out?: string;
  readonly dryRun?: boolean;
  readonly showValues?: boolean;
}

export async function inspect(options: InspectOptions): Promise<number> {
  const { out, dryRun = false, showValues = false, format = ENDINGS[path.extname(out ?? '')] ?? 'text' } = options;
  const findings = await examine({ stopAt: dryRun ? 'checked' : 'made', inspects: { showValues } }, options);
  if (!findings) return 1;
  const text = RENDERERS[format](findings.inspection!).trimEnd();
  if (out === undefined) console.log(text);
  else {
    writeFile(out, `${text}\n`);
    say(`Wrote ${shown(path.resolve(out))}`);
  }
  return 0;
}
