import {
  AutoConfiguration,
  Bean,
  ConditionalOnMissingBean,
  ConditionalOnProperty,
  ConfigurationProperties,
  EnableConfigurationProperties,
} from '@vernal/boot';
import { FolderPostbox, Postbox } from './postbox';

@ConfigurationProperties('postbox')
export class PostboxProperties {
  enabled = true;
  folder = 'outbox';
}

@AutoConfiguration()
@ConditionalOnProperty('postbox.enabled', { matchIfMissing: true })
@EnableConfigurationProperties(PostboxProperties)
export class PostboxAutoConfiguration {
  @Bean({ type: Postbox, inject: [PostboxProperties], initMethod: 'open' })
  @ConditionalOnMissingBean()
  postbox(properties: PostboxProperties): Postbox {
    return new FolderPostbox(properties.folder);
  }
}
