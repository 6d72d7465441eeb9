import path from 'node:path';
import { launch } from '#testing/application';
import { scratchFolder } from '#testing/scratch';

const started: ReturnType<typeof launch>[] = [];

export const stopReplicas = () => Promise.all(started.splice(0).map((app) => app.stop()));

/** Starts the built application as a process of its own, on a free port and in a temporary folder. */
export async function startReplica(url: string | undefined, { args = [] as string[], cwd = scratchFolder() } = {}) {
  const env: Record<string, string> = url ? { SPRING_DATASOURCE_URL: url } : {};
  const app = launch(path.dirname(__dirname), { args: ['--server.port=0', ...args], env, cwd });
  started.push(app);
  const [origin] = await app.prints(/http:\/\/127\.0\.0\.1:\d+/);
  await app.prints(/Started BookshelfApplication/);

  async function send(route: string, options?: RequestInit) {
    const response = await fetch(origin + route, options);
    return { status: response.status, body: await response.json() };
  }
  const post = (route: string, body = {}) =>
    send(route, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) });
  return { ...app, get: send, post };
}
