import { Component, Configuration, createDecorator } from '@vernal/boot';
import { exchange } from '#testing/http';
import {
  createArgument,
  GetMapping,
  HandlerInterceptor,
  PostMapping,
  Req,
  RequestAttribute,
  requestAttribute,
  RequestParam,
  resolvedArgument,
  ResponseStatusError,
  RestController,
} from '../index';
import { expectAnswers, serve, webWith } from '../web.fixture';

test('an argument of one line works as a decorator, bare or called, and in args', () => {
  const Query = createArgument((request, _reply, key = 'user') => request.query[key]);
  const Member = createArgument(async ({ query }) => query.user ?? Promise.reject(new ResponseStatusError(401)));
  const Bouncer = createArgument((_request, reply) => void reply.code(429).send());
  const handled = jest.fn();
  @RestController()
  class Own {
    @GetMapping('/marks') marks(@Query user, @Query('x') x) {
      return [user, x];
    }
    @GetMapping('/args', { args: [Member(), Query('x')] }) args(user, x) {
      return [user, x];
    }
    @GetMapping('/first') first(@RequestParam() _n: number, @Member() _user) {}
    @GetMapping('/bounced') bounced(@Bouncer() _nothing) {
      handled();
    }
  }
  const expected = {
    '/marks?user=a&x=b': ['a', 'b'],
    '/args?user=a&x=b': ['a', 'b'],
    '/args': 401,
    '/first': 401,
    '/bounced': 429,
  };
  return expectAnswers([Own], expected).then(() => expect(handled).not.toHaveBeenCalled());
});

describe('a HandlerMethodArgumentResolver', () => {
  class Tenant {
    constructor(readonly name: string) {}
  }
  const Setting = createDecorator({ name: 'Setting', on: ['parameter'], attributes: (key: string) => key });
  @Component()
  class ByType {
    supportsParameter({ type }) {
      return type === Tenant;
    }
    async resolveArgument(_parameter, { query }) {
      return new Tenant(query.tenant);
    }
  }
  @Configuration()
  class Setup {
    addArgumentResolvers(resolvers) {
      resolvers.push({
        supportsParameter: (parameter) => parameter.hasParameterAnnotation(Setting),
        resolveArgument: (parameter) => `${parameter.getParameterAnnotation(Setting)}!`,
      });
    }
  }

  test('is chosen by type or by decorator, also in args', () => {
    @RestController()
    class Resolved {
      @GetMapping('/a') a(tenant: Tenant, @Setting('mode') mode, kept = 'kept') {
        return [tenant.name, mode, kept];
      }
      @GetMapping('/b', { args: [resolvedArgument(Tenant), resolvedArgument(Setting, 'size')] }) b(tenant, size) {
        return [tenant.name, size];
      }
    }
    return expectAnswers([Resolved, ByType, Setup], {
      '/a?tenant=t': ['t', 'mode!', 'kept'],
      '/b?tenant=t': ['t', 'size!'],
    });
  });

  test('that supports nothing leaves a parameter unbound, which stops the start', async () => {
    @RestController()
    class Unbound {
      @GetMapping() get(_id: string) {}
    }
    expect((await webWith([Unbound, ByType]).runAndFail()).message).toMatch(/"_id" of Unbound.get is not bound/);
  });
});

test('@RequestAttribute reads what an interceptor has put on the request', () => {
  class Login extends HandlerInterceptor {
    preHandle(request) {
      request.user = request.query.as;
    }
  }
  @RestController()
  class Me {
    @GetMapping('/me') me(@RequestAttribute() user) {
      return [user];
    }
    @GetMapping('/maybe', { args: [requestAttribute('user', { required: false })] }) maybe(user) {
      return [user];
    }
  }
  return expectAnswers([Me, Login], { '/me?as=ada': ['ada'], '/me': 400, '/maybe': [null] });
});

test('a type that nothing parses keeps a request from its handler only if there is a body that it might read', () => {
  @RestController()
  class Bell {
    @PostMapping('/ring') ring() {
      return 'rung';
    }
    @PostMapping('/read') read(@Req() { body }) {
      return [body];
    }
  }
  return serve([Bell], async ({ url }) => {
    const post = async (path, body, headers = { 'content-type': 'image/png' }) =>
      (await exchange(url + path, { method: 'POST', body, headers })).status;
    expect([
      await post('/ring', 'x'),
      await post('/read', ''),
      await post('/read', '', { 'transfer-encoding': 'chunked' }),
      await post('/read', 'x'),
    ]).toEqual([200, 200, 200, 415]);
    expect(await post('/none', 'x')).toBe(404);
  });
});
