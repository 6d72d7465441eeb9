import { HttpDispatcher, WebServer } from '@vernal/boot';
import {
  DeleteMapping,
  GetMapping,
  PostMapping,
  Req,
  RequestBody,
  RequestSignal,
  ResponseStatus,
  RestController,
} from '../index';
import { gate, webWith } from '../web.fixture';

let entered, left;

@RestController()
class Things {
  @PostMapping() echo(@RequestBody() text: string, @Req() { ip, host }) {
    return { ip, host, text };
  }
  @DeleteMapping() @ResponseStatus(204) remove() {}
  @GetMapping('/stream') async *stream() {
    try {
      for (;;) yield 'x'.repeat(1000);
    } finally {
      left.open();
    }
  }
  @GetMapping('/hang') hang(@RequestSignal() signal) {
    signal.addEventListener('abort', left.open);
    entered.open();
    return left;
  }
}

function dispatching(test) {
  [entered, left] = [gate(), gate()];
  return webWith([Things]).run((context) => {
    expect(context.getBean(WebServer).getPort()).toBe(-1);
    return test((path, init) => context.getBean(HttpDispatcher).fetch(new Request(`http://shop.test${path}`, init)));
  });
}

test('it answers without a port', () =>
  dispatching(async (send) => {
    const text = 'é'.repeat(200_000);
    expect(await (await send('/', { method: 'POST', body: text })).json()).toEqual({
      ip: '127.0.0.1',
      host: 'shop.test',
      text,
    });
    expect((await send('/', { method: 'DELETE' })).status).toBe(204);
    expect((await send('/none', { method: 'HEAD' })).status).toBe(404);
    expect((await send('/', { method: 'POST', body: 'x'.repeat(3_000_000) })).status).toBe(413);
  }));

test('an endless stream is read at the pace of its reader, and ends with it', () =>
  dispatching(async (send) => {
    const reader = (await send('/stream')).body.getReader();
    expect((await reader.read()).done).toBe(false);
    await reader.cancel();
    await left;
  }));

test('an abort reaches the handler', () =>
  dispatching(async (send) => {
    const controller = new AbortController();
    const answer = send('/hang', { signal: controller.signal });
    await entered;
    controller.abort();
    await expect(answer).rejects.toMatchObject({ name: 'AbortError' });
    await left;
  }));
