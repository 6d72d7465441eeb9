import { describeWebContract, FRONT } from '#testing/web-contract';
import {
  FastifyCustomizer,
  GetMapping,
  PostMapping,
  RequestBody,
  RequestParam,
  Res,
  ResponseStatusError,
  RestController,
} from './index';
import { webWith } from './web.fixture';

describeWebContract((service) => {
  @RestController()
  class Routes {
    @GetMapping('/values') values() {
      return service.values();
    }
    @GetMapping('/query') query() {
      return service.query();
    }
    @GetMapping('/text') text(@RequestParam() n: number) {
      return service.text(n);
    }
    @GetMapping('/stream') stream(@RequestParam() n: number) {
      return service.failing(n);
    }
    @GetMapping('/stuck') stuck() {
      return service.stuck();
    }
    @PostMapping('/json') json(@RequestBody() body) {
      return body;
    }
    @PostMapping('/form') form(@RequestParam() all: Map<string, string>) {
      return all;
    }
    @PostMapping('/private') refused() {}
    @GetMapping('/latin', { produces: 'text/plain;charset=ISO-8859-1' }) latin() {
      return 'café';
    }
    @GetMapping('/relay') relay(@RequestParam() to: string) {
      return fetch(to);
    }
    @GetMapping('/vary') vary(@Res() reply) {
      reply.header('vary', 'Accept-Language');
    }
    @GetMapping('/broken') broken(@Res() reply) {
      reply.headers({ 'cache-control': 'max-age=3600', 'content-encoding': 'gzip' });
      throw new Error('broken');
    }
  }
  class Guard extends FastifyCustomizer {
    customize(app) {
      app.addHook('onRequest', async ({ headers, url }) => {
        if (headers['x-intruder'] || url === '/private') throw new ResponseStatusError(401);
      });
    }
  }
  return webWith([Routes, Guard, { 'spring.web.cors.allowed-origins': FRONT }]);
});
