/** The switches of a bean factory. */
export interface BeanFactorySettings {
  /** A second definition of a name replaces the first. Off by default. */
  allowBeanDefinitionOverriding: boolean;
  /** Singletons may need each other through fields and setters. On by default. */
  allowCircularReferences: boolean;
  /** A cycle may keep the raw version of a bean that a post-processor went on to replace. Off by default. */
  allowRawInjectionDespiteWrapping: boolean;
  /** While one singleton waits, others go on. On by default. */
  concurrentInitialization: boolean;
}

export const DEFAULT_SETTINGS: Readonly<BeanFactorySettings> = {
  allowBeanDefinitionOverriding: false,
  allowCircularReferences: true,
  allowRawInjectionDespiteWrapping: false,
  concurrentInitialization: true,
};
