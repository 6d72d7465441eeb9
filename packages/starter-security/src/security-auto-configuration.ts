import { AutoConfiguration, Import, Role } from '@vernal/boot';
import { VernalSecurityConfiguration } from './security-configuration';

/** Guards every request, and provides what a chain of the application's own is built from. */
@AutoConfiguration({ proxyBeanMethods: false })
@Import(VernalSecurityConfiguration)
@Role('infrastructure')
export class SecurityAutoConfiguration {}
