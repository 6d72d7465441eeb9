declare module 'swagger-ui-dist/swagger-ui-bundle.js' {
  export default function SwaggerUI(options: object): unknown;
}

declare module 'swagger-ui-dist/*' {
  const text: string;
  export default text;
}
