import { Database, DataSourceAutoConfiguration } from '@vernal/starter-sql';
import { ApplicationContextRunner } from '@vernal/test';
import { DataSource } from 'typeorm';
import { TypeOrmAutoConfiguration, TypeOrmCustomizer } from './index';

/** A context with just these entities: TypeORM's own list has those of every test. */
export function runnerFor(url: string | undefined, entities: unknown[], ddlAuto?: string, options: object = {}) {
  class Options extends TypeOrmCustomizer {
    customize = (given) => void Object.assign(given, { entities, subscribers: [] }, options);
  }
  return new ApplicationContextRunner()
    .withConfiguration(DataSourceAutoConfiguration, TypeOrmAutoConfiguration)
    .withBean(Options)
    .withPropertyValues({
      ...(url && { 'spring.datasource.url': url }),
      ...(ddlAuto && { 'spring.jpa.hibernate.ddl-auto': ddlAuto }),
    });
}

export function using<T>(runner: ApplicationContextRunner, work: (source: DataSource, more) => T) {
  return runner.run((context, log) =>
    work(context.getBean(DataSource), { context, log, db: context.getBean(Database) }),
  );
}

/** Sends statements without any entity, and gives the rows of the last. */
export function send(url: string, ...statements: string[]) {
  return using(runnerFor(url, [], 'none'), async (source) => {
    let rows;
    for (const statement of statements) rows = await source.query(statement);
    return rows;
  });
}

export const fail = () => Promise.reject(new Error('on purpose'));
export const ignore = () => {};
