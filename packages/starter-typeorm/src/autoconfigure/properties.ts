import {
  ConfigurationProperties,
  MultipleProblemsError,
  Property,
  Role,
  VernalError,
  type Environment,
} from '@vernal/boot';
import { DDL_AUTO, type DdlAuto } from '../schema/ddl-auto';

class HibernateProperties {
  @Property({ type: DDL_AUTO }) ddlAuto?: DdlAuto;
}

@ConfigurationProperties('spring.jpa')
@Role('infrastructure')
export class JpaProperties {
  showSql = false;
  generateDdl = false;
  deferDatasourceInitialization = false;
  hibernate = new HibernateProperties();
}

/** What the properties ask of TypeORM. */
export interface JpaSettings {
  readonly ddlAuto: DdlAuto | undefined;
  readonly showsSql: boolean;
  readonly defersScripts: boolean;
  readonly schema: string | undefined;
}

const NAMING =
  "Remove it. Name the columns, as in @Column({ name: 'first_name' }), or set a namingStrategy in a bean that extends TypeOrmCustomizer.";

/** Keys that decide where data goes or what it means, with the values that ask for nothing and the way round. */
const GUARDS: [key: string, harmless: RegExp, action: string][] = [
  ['hibernate.naming.physical-strategy', /\.PhysicalNamingStrategyStandardImpl$/, NAMING],
  ['hibernate.naming.implicit-strategy', /^$/, NAMING],
  ['properties.hibernate.physical_naming_strategy', /\.PhysicalNamingStrategyStandardImpl$/, NAMING],
  ['properties.hibernate.default_catalog', /^$/, 'Remove it, and name the database in spring.datasource.url.'],
  ['mapping-resources', /^$/, 'Remove it, and describe those entities with @Entity or an EntitySchema.'],
];

/** A key that is not read here is named in the start's warning of properties without effect. */
export function settingsOf(properties: JpaProperties, environment: Environment): JpaSettings {
  const read = (key: string): string => environment.getProperty(`spring.jpa.${key}`, '').trim();
  const invalid = (key: string, reason: string, action: string): VernalError =>
    new VernalError({
      code: 'TYPEORM_SETTING_INVALID',
      description: `spring.jpa.${key} ${reason}.`,
      place: environment.getOrigin(`spring.jpa.${key}`)?.place,
      action,
    });
  const refused = 'decides where data goes or what it means, and TypeORM cannot follow it';
  const problems = GUARDS.filter(([key, harmless]) => read(key) && !harmless.test(read(key))).map(([key, , action]) =>
    invalid(key, refused, action),
  );
  const zone = read('properties.hibernate.jdbc.time_zone');
  if (zone && zone !== environment.getProperty('spring.datasource.time-zone'))
    problems.push(invalid('properties.hibernate.jdbc.time_zone', refused, `Set spring.datasource.time-zone=${zone}.`));
  // Either value holds: no connection is kept for a request, and a lazy relation loads anywhere.
  read('open-in-view');

  const native = read('properties.hibernate.hbm2ddl.auto') as DdlAuto | '';
  if (native && !DDL_AUTO.includes(native))
    problems.push(invalid('properties.hibernate.hbm2ddl.auto', `is "${native}"`, `Use ${DDL_AUTO.join(', ')}.`));
  if (problems.length > 1)
    throw new MultipleProblemsError(
      'TYPEORM_SETTING_INVALID',
      `${problems.length} settings of spring.jpa are refused.`,
      problems,
    );
  if (problems[0]) throw problems[0];
  return {
    ddlAuto: native || (properties.hibernate.ddlAuto ?? (properties.generateDdl ? 'update' : undefined)),
    showsSql: read('properties.hibernate.show_sql') === 'true' || properties.showSql,
    defersScripts: properties.deferDatasourceInitialization,
    schema: read('properties.hibernate.default_schema') || undefined,
  };
}
