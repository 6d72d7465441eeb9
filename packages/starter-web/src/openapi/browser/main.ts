import licence from 'swagger-ui-dist/LICENSE' with { type: 'text' };
import notice from 'swagger-ui-dist/NOTICE' with { type: 'text' };
import SwaggerUI from 'swagger-ui-dist/swagger-ui-bundle.js';
import libraries from 'swagger-ui-dist/swagger-ui-bundle.js.LICENSE.txt' with { type: 'text' };

const domNode = document.getElementById('swagger-ui')!;

// A copy of Swagger UI must come with these.
Object.assign(window, { swaggerUiLicences: [notice, licence, libraries].join('\n') });

SwaggerUI({
  domNode,
  url: new URL(domNode.dataset.url!, location.href).pathname,
  deepLinking: true,
  // By default it would show the document's address to a validator on the internet.
  validatorUrl: null,
  queryConfigEnabled: false,
});
