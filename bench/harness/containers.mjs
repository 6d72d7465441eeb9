// How each container is told of classes, makes its singletons, and is asked for a bean.
import { generate, REPORT } from './workspace.mjs';

export const CONTAINERS = {
  Vernal: {
    header: `import { ApplicationContext, Service } from '@vernal/boot';`,
    decorator: '@Service()',
    build: `const container = new ApplicationContext();
      container.register(...singletons);
      for (const type of prototypes) container.registerBean(type, { scope: 'prototype' });
      await container.refresh();`,
    get: (type) => `container.getBean(${type})`,
  },
  tsyringe: {
    header: `import 'reflect-metadata'; import { container, injectable } from 'tsyringe';`,
    decorator: '@injectable()',
    build: `for (const type of singletons) container.registerSingleton(type);
      for (const type of prototypes) container.register(type, { useClass: type });
      for (const type of singletons) container.resolve(type);`,
    get: (type) => `container.resolve(${type})`,
  },
  Awilix: {
    header: `import { asClass, createContainer, InjectionMode } from 'awilix';`,
    decorator: '',
    // Its classic mode reads parameter names, and is the one that its documentation calls faster.
    build: `const container = createContainer({ injectionMode: InjectionMode.CLASSIC });
      const nameOf = (type) => type.name.toLowerCase();
      container.register(Object.fromEntries(singletons.map((type) => [nameOf(type), asClass(type).singleton()])));
      for (const type of prototypes) container.register(nameOf(type), asClass(type).transient());
      for (const type of singletons) container.resolve(nameOf(type));`,
    get: (type) => `container.resolve('${type.toLowerCase()}')`,
  },
  Inversify: {
    header: `import 'reflect-metadata'; import { Container, injectable } from 'inversify';`,
    decorator: '@injectable()',
    build: `const container = new Container();
      for (const type of singletons) container.bind(type).toSelf().inSingletonScope();
      for (const type of prototypes) container.bind(type).toSelf().inTransientScope();
      for (const type of singletons) container.get(type);`,
    get: (type) => `container.get(${type})`,
  },
  NestJS: {
    header: `import { Injectable, Module } from '@nestjs/common'; import { NestFactory } from '@nestjs/core';`,
    decorator: '@Injectable()',
    build: `@Module({ providers: singletons }) class App {}
      const container = await NestFactory.createApplicationContext(App, { logger: false });`,
    get: (type) => `container.get(${type})`,
  },
};

/** One program for each of the named containers. `body` gives its classes, and the statements of its async main. */
export function programs(prefix, names, body) {
  return Object.fromEntries(
    names.map((name) => {
      const [classes, statements] = body(CONTAINERS[name]);
      const source = `${CONTAINERS[name].header} ${REPORT}\n${classes}\nvoid (async () => { ${statements} })();`;
      return [
        name,
        generate(`${prefix}-${name.toLowerCase()}`, { 'src/main.ts': source }, name === 'Vernal' ? ['boot'] : []),
      ];
    }),
  );
}
