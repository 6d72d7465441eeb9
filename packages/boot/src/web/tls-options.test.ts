import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { ResourceLoader } from '@vernal/context';
import { scratchFolder } from '#testing/scratch';
import { createNodeServer, listen } from './node-server';
import { ServerProperties } from './server-properties';

const folder = scratchFolder();

function serverWith(ssl: object) {
  const settings = Object.assign(new ServerProperties(), { port: 0, address: '127.0.0.1' });
  Object.assign(settings.ssl, { keyStore: 'server.p12', keyStorePassword: 'hunter2' }, ssl);
  return { settings, server: createNodeServer(settings, 'server', new ResourceLoader({ workingDirectory: folder })) };
}

// Node cannot make a certificate.
(spawnSync('openssl', ['version']).error ? describe.skip : describe)('a PKCS #12 key store', () => {
  beforeAll(() => {
    for (const command of [
      'req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=test -addext subjectAltName=IP:127.0.0.1',
      'pkcs12 -export -in cert.pem -inkey key.pem -certpbe aes-256-cbc -keypbe aes-256-cbc -passout pass:hunter2 -out server.p12',
    ])
      execFileSync('openssl', command.split(' '), { cwd: folder, stdio: 'ignore' });
  });

  test('serves HTTPS', async () => {
    const { server, settings } = serverWith({});
    server.on('request', (_request, response) => response.writeHead(204).end());
    await listen(server, settings);
    try {
      const { port } = server.address() as AddressInfo;
      const ca = fs.readFileSync(path.join(folder, 'cert.pem'));
      const [response] = await once(https.get({ host: '127.0.0.1', port, ca, agent: false }), 'response');
      expect(response.resume().statusCode).toBe(204);
    } finally {
      await once(server.close(), 'close');
    }
  });

  test.each([
    ['a wrong password', { keyStorePassword: 'other' }, 'password of the key store is wrong'],
    ['no password', { keyStorePassword: undefined }, 'wrong or missing'],
    ['a file of another kind', { keyStore: 'cert.pem' }, 'as PKCS #12'],
    ['client certificates', { clientAuth: 'need', trustCertificate: 'cert.pem' }, "the server's own issuer"],
  ])('with %s is refused', (_what, ssl, message) => {
    expect(() => serverWith(ssl)).toThrow(message);
  });
});
