import { Redis } from 'ioredis';
import { describeRedis, redisServer } from '#testing/redis';
import { gatherWrites } from './redis-savings';

describeRedis('gatherWrites', () => {
  test('sends the commands of one turn in writes of ten, in order, and holds none back', async () => {
    const server = await redisServer();
    const client = new Redis(server.url);
    try {
      gatherWrites(client);
      // Sent before there is a socket.
      expect(await client.incr('count')).toBe(1);
      const writes = jest.spyOn(client.stream, '_writev');

      const counts = await Promise.all(Array.from({ length: 24 }, () => client.incr('count')));

      expect(counts).toEqual(Array.from({ length: 24 }, (_, index) => index + 2));
      expect(writes.mock.calls.map(([commands]) => commands.length)).toEqual([10, 10, 4]);
      expect(await client.multi().incr('count').get('count').exec()).toEqual([
        [null, 26],
        [null, '26'],
      ]);
    } finally {
      client.disconnect();
      await server.kill();
    }
  });
});
