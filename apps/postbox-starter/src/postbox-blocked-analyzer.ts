import type { FailureAnalysis, FailureAnalyzer } from '@vernal/boot';
import { PostboxBlockedError } from './postbox';

export class PostboxBlockedAnalyzer implements FailureAnalyzer {
  analyze(error: unknown): FailureAnalysis | undefined {
    if (!(error instanceof PostboxBlockedError)) return undefined;
    return {
      code: 'POSTBOX_BLOCKED',
      description: `The postbox cannot make its folder, ${error.folder}.`,
      action: 'Set postbox.folder to a folder that this process may write to.',
    };
  }
}
