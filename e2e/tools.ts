// Where the tools are that install.mjs has installed.
import path from 'node:path';

export const tool = (...parts: string[]): string => path.join(__dirname, 'node_modules', ...parts);

export type NodeVersion = 20 | 22 | 24;

/** Node 20 is the oldest release that Vernal supports. */
export const node = (version: NodeVersion): string =>
  tool(`node-${version}`, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
