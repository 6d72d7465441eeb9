import { WebServer } from '@vernal/boot';
import { ApplicationContextRunner } from '@vernal/test';
import { RequestMapping, RequestScopeAutoConfiguration, RestController, WebMvcAutoConfiguration } from './index';

export const web = new ApplicationContextRunner()
  .withWebApplicationType('servlet')
  .withConfiguration(RequestScopeAutoConfiguration, WebMvcAutoConfiguration);

/** A runner with the given classes, and with properties for whatever else is given. */
export function webWith(parts) {
  const classes = parts.filter((part) => typeof part === 'function');
  return web.withUserConfiguration(...classes).withPropertyValues(...parts.filter((part) => !classes.includes(part)));
}

/** Serves on a loopback port while the test runs. */
export function serve(parts, test, runner = webWith(parts)) {
  return runner.withPropertyValues({ 'server.port': 0, 'server.address': '127.0.0.1' }).run((context, log) => {
    const port = context.getBean(WebServer).getPort();
    const url = `http://127.0.0.1:${port}`;
    const call = async (path, { json, ...init } = {} as never) => {
      const body = json === undefined ? {} : { method: 'POST', body: JSON.stringify(json) };
      const headers = { ...(json !== undefined && { 'content-type': 'application/json' }), ...init.headers };
      const response = await fetch(url + path, { ...body, ...init, headers });
      const text = await response.text();
      const isJson = text && /[/+]json/.test(response.headers.get('content-type'));
      const { status } = response;
      return { status, headers: Object.fromEntries(response.headers), body: isJson ? JSON.parse(text) : text };
    };
    return test({ call, url, port, context, log });
  });
}

/** A promise with its `resolve` on it. */
export function gate() {
  let open;
  return Object.assign(new Promise((resolve) => (open = resolve)), { open });
}

/** What each request gives: its body if it succeeds, and else its status. A key is a path, or a verb and a path. */
export async function answersOf(call, expected: object, init = {}) {
  const answers = {};
  for (const line of Object.keys(expected)) {
    const [path, method = 'GET'] = line.split(' ').reverse();
    const { status, body } = await call(path, { method, ...init });
    answers[line] = status < 300 ? body : status;
  }
  return answers;
}

/** Serves the parts, and compares the answers to some requests. */
export const expectAnswers = (parts, expected: object, init?: object) =>
  serve(parts, async ({ call }) => expect(await answersOf(call, expected, init)).toEqual(expected));

/** A controller with a method for each mapping, which answers with its name. */
export function named(mappings: Record<string, object>, outer = {}) {
  @RestController()
  @RequestMapping(outer)
  class Named {}
  for (const [name, mapping] of Object.entries(mappings)) {
    Named.prototype[name] = () => name;
    RequestMapping({ method: 'GET', ...mapping })(
      Named.prototype,
      name,
      Object.getOwnPropertyDescriptor(Named.prototype, name),
    );
  }
  return Named;
}
