import { spawn } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { tool } from '../tools';

interface Message {
  id?: number;
  method?: string;
  params?: {
    uri?: string;
    diagnostics?: { message: string; range: { start: { line: number } } }[];
    items?: { section: string }[];
  };
  result?: unknown;
}

// It must ask nothing of the network.
const SETTINGS = {
  validate: true,
  hover: true,
  completion: true,
  schemaStore: { enable: false },
  kubernetesCRDStore: { enable: false },
  telemetry: { enabled: false },
};

/** The real yaml-language-server, as an editor drives it in a project. `|` in a text marks the cursor. */
export async function languageServer(root: string, modeline: string) {
  const child = spawn(process.execPath, [tool('yaml-language-server/bin/yaml-language-server'), '--node-ipc'], {
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const send = (message: object) => child.send({ jsonrpc: '2.0', ...message });
  const next = (isWanted: (message: Message) => boolean) =>
    new Promise<Message>((resolve) => {
      const listener = (message: Message) => isWanted(message) && child.off('message', listener) && resolve(message);
      child.on('message', listener);
    });
  let count = 0;
  const request = async <T>(method: string, params: object) => {
    const id = ++count;
    send({ id, method, params });
    return (await next((message) => message.id === id && !message.method)).result as T;
  };
  child.on('message', ({ id, method, params }: Message) => {
    if (id === undefined || !method) return;
    send({ id, result: params?.items?.map(({ section }) => (section === 'yaml' ? SETTINGS : {})) ?? null });
  });
  await request('initialize', {
    rootUri: pathToFileURL(root).href,
    capabilities: { workspace: { configuration: true } },
  });
  send({ method: 'initialized', params: {} });
  await next(({ method }) => method === 'workspace/configuration');

  const open = (marked: string) => {
    const uri = pathToFileURL(path.join(root, `resources/application-${++count}.yml`)).href;
    const text = modeline + marked;
    const lines = text.split('|')[0]!.split('\n');
    send({
      method: 'textDocument/didOpen',
      params: { textDocument: { uri, languageId: 'yaml', version: 1, text: text.replace('|', '') } },
    });
    return { textDocument: { uri }, position: { line: lines.length - 1, character: lines.at(-1)!.length } };
  };
  return {
    async complete(text: string) {
      const { items } = await request<{ items: { label: string }[] }>('textDocument/completion', open(text));
      return items.map(({ label }) => label);
    },
    async hover(text: string) {
      const hover = await request<{ contents: { value: string } } | null>('textDocument/hover', open(text));
      return hover?.contents.value.replaceAll('\\', '');
    },
    async problems(text: string) {
      const { uri } = open(text).textDocument;
      const { params } = await next(
        (message) => message.params?.uri === uri && message.params.diagnostics !== undefined,
      );
      return params!.diagnostics!.map(({ message }) => message);
    },
    stop: () => child.kill('SIGKILL'),
  };
}
