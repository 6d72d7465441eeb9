import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLEAN_ENVIRONMENT, generate } from './workspace.mjs';

const GREETER = `class Greeter { greet(name: string) { return 'Hello, ' + name; } }`;
const VISIT = 'class Visit { id = ++visits; number() { return this.id; } }';

/** The same route three ways. With `scoped`, each answer also comes from an object of that request's own. */
export function servers(scoped) {
  const name = scoped ? 'scoped' : 'route';
  const answer = `{ message: this.greeter.greet(name)${scoped ? ', visit: this.visit.number()' : ''} }`;
  const constructor = `constructor(private greeter: Greeter${scoped ? ', private visit: Visit' : ''}) {}`;
  return {
    Vernal: generate(
      `${name}-vernal`,
      {
        'resources/application.yml': 'server:\n  address: 127.0.0.1\n  port: ${PORT}\n',
        'src/main.ts': `import { Service, SpringApplication, SpringBootApplication } from '@vernal/boot';
          import { GetMapping, PathVariable, RequestScope, RestController } from '@vernal/starter-web';
          let visits = 0;
          @Service() ${GREETER}
          ${scoped ? `@Service() @RequestScope() ${VISIT}` : ''}
          @RestController() class Greetings {
            ${constructor}
            @GetMapping('/greetings/{name}') greet(@PathVariable('name') name: string) { return ${answer}; }
          }
          @SpringBootApplication() class App {}
          void SpringApplication.run(App);`,
      },
      ['boot', 'starter-web'],
    ),
    Fastify: generate(`${name}-fastify`, {
      'src/main.ts': `import fastify from 'fastify';
        let visits = 0;
        ${GREETER} ${VISIT}
        const greeter = new Greeter(), app = fastify();
        app.get('/greetings/:name', (request) => ({ message: greeter.greet(request.params.name)${scoped ? ', visit: new Visit().number()' : ''} }));
        void app.listen({ host: '127.0.0.1', port: Number(process.env.PORT) });`,
    }),
    NestJS: generate(`${name}-nest`, {
      'src/main.ts': `import { Controller, Get, Injectable, Module, Param, Scope } from '@nestjs/common';
        import { NestFactory } from '@nestjs/core'; import { FastifyAdapter } from '@nestjs/platform-fastify';
        let visits = 0;
        @Injectable() ${GREETER}
        @Injectable({ scope: Scope.REQUEST }) ${VISIT}
        @Controller() class Greetings { ${constructor} @Get('greetings/:name') greet(@Param('name') name: string) { return ${answer}; } }
        @Module({ controllers: [Greetings], providers: [Greeter${scoped ? ', Visit' : ''}] }) class App {}
        void NestFactory.create(App, new FastifyAdapter(), { logger: false }).then((app) => app.listen(Number(process.env.PORT), '127.0.0.1'));`,
    }),
  };
}

export function getJson(url) {
  return new Promise((resolve, reject) => {
    const request = http.get(url, { agent: false }, (response) => {
      const read = async () => JSON.parse(Buffer.concat(await response.toArray()).toString());
      resolve(response.statusCode === 200 ? read() : Promise.reject(new Error(`${url} gave ${response.statusCode}`)));
    });
    request.on('error', reject);
  });
}

/** Starts a server on loopback, and hands `use` its URL and the time that it took to give a first, correct answer. */
export async function withServer(main, use) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}/greetings/Ada`;
  const began = performance.now();
  const env = { ...CLEAN_ENVIRONMENT, PORT: String(port), SERVER_ADDRESS: '127.0.0.1', SERVER_PORT: String(port) };
  const child = spawn(process.execPath, [main], {
    cwd: path.dirname(path.dirname(main)),
    env,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const ended = once(child, 'exit');
  try {
    let answer;
    while (!(answer = await getJson(url).catch((error) => assert.equal(error.code, 'ECONNREFUSED')))) {
      assert.ok(child.exitCode === null && performance.now() - began < 30_000, `${main} did not start`);
      await sleep(2);
    }
    const firstResponseMs = performance.now() - began;
    assert.match(answer.message, /^Hello, Ada!?$/);
    return await use({ url, firstResponseMs });
  } finally {
    child.kill('SIGKILL');
    await ended;
  }
}

export async function freePort() {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}
