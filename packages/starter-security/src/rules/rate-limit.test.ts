import { clientOf, RateLimit } from './rate-limit';

test('the addresses of one IPv6 network are one client', () => {
  const clients = ['2001:db8::1', '2001:0DB8:0:0:ffff::2', '2001:db8:0:1::1', '::ffff:10.0.0.1', '10.0.0.1'].map((ip) =>
    clientOf(ip),
  );
  expect(clients).toEqual(['2001:db8:0:0', '2001:db8:0:0', '2001:db8:0:1', '10.0.0.1', '10.0.0.1']);
});

test('a store that fails lets nobody past', async () => {
  const limit = new RateLimit({
    limit: 1,
    period: '1s',
    store: () => ({ consume: () => Promise.reject(new Error('gone')) }),
  });
  await expect(limit.count({ method: 'GET' }, { segments: [] })).rejects.toThrow('gone');
});
