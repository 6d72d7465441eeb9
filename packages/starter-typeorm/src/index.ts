export { TypeOrmAutoConfiguration } from './autoconfigure/auto-configuration';
export { TypeOrmCustomizer, type TypeOrmOptions } from './autoconfigure/customizer';
export { JpaRepository } from './repositories/jpa-repository';
export { InjectRepository, repositoryOf } from './repositories/repository-of';
