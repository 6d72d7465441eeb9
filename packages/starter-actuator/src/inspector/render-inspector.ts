import type { Inspection } from './inspection';

interface Assets {
  readonly script: string;
  readonly style: string;
}

/** The build bundles ./browser into this. */
function assets(): Assets {
  return require('#browser') as Assets;
}

/** Nothing may run or load but the page's own script and styles, and the script may not turn text into markup. */
export function contentSecurityPolicy(): string {
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  const hash = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const { script, style } = assets();
  return [
    "default-src 'none'",
    `script-src ${hash(script)}`,
    `style-src ${hash(style)}`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
}

/** The inspector as one HTML page that needs nothing else. It works from a file too. */
export function renderInspector(inspection: Inspection): string {
  const { script, style } = assets();
  // Without "<", no text can end the element or open a comment.
  const data = JSON.stringify(inspection).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${contentSecurityPolicy()}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Vernal inspector</title>
<style>${style}</style>
</head>
<body>
<noscript>The inspector needs JavaScript.</noscript>
<script type="application/json" id="inspection">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}
