import type { ApplicationContext } from '@vernal/boot';
import { Endpoint, ReadOperation, type OperationRequest } from '../endpoint/endpoint';
import { isShown, type Show } from '../endpoint/visibility';
import { inspectContext } from './inspect-context';
import { contentSecurityPolicy, renderInspector } from './render-inspector';

@Endpoint('inspector')
export class InspectorEndpoint {
  constructor(
    private readonly context: ApplicationContext,
    private readonly showValues: Show,
  ) {}

  @ReadOperation()
  page({ isAuthorized }: OperationRequest): Response {
    const inspection = inspectContext(this.context, { showValues: isShown(this.showValues, isAuthorized) });
    const headers = {
      'content-type': 'text/html; charset=utf-8',
      // The page carries its policy itself, but a meta element cannot forbid framing.
      'content-security-policy': `${contentSecurityPolicy()}; frame-ancestors 'none'`,
      'x-content-type-options': 'nosniff',
      'cache-control': 'no-store',
    };
    return new Response(renderInspector(inspection), { headers });
  }
}
