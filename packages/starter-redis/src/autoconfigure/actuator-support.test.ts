import { ActuatorAutoConfiguration, MeterRegistry } from '@vernal/starter-actuator';
import { describeRedis, eventually, redisServer } from '#testing/redis';
import { RedisConnection } from '../index';
import { withRedis } from '../runner.fixture';

describeRedis('with the actuator', () => {
  test('health and metrics follow the server', async () => {
    const server = await redisServer({ password: 'hunter2' });
    await withRedis({ url: server.url })
      .withConfiguration(ActuatorAutoConfiguration)
      .withWebApplicationType('servlet')
      .withPropertyValues('management.endpoints.web.exposure.include=health,prometheus')
      .run(async (context) => {
        const health = () => context.getBean<{ health() }>('redisHealthIndicator').health();
        const metrics = () => context.getBean(MeterRegistry).getPrometheusRegistry().metrics();
        const redis = context.getBean(RedisConnection);
        expect(await health()).toMatchObject({ status: 'UP', details: { version: expect.stringMatching(/^\d+\./) } });
        await redis.pipeline().set('a', 'text').incr('a').exec();
        expect(await metrics()).toContain(
          'redis_commands_seconds_count{connection="default",command="set",outcome="SUCCESS"} 1',
        );
        expect(await metrics()).toContain(
          'redis_commands_seconds_count{connection="default",command="incr",outcome="ERROR"} 1',
        );
        expect(await metrics()).toContain('redis_connections_ready{connection="default"} 1');

        await server.stop();
        await eventually(async () =>
          (await metrics()).includes('redis_connections_lost_total{connection="default"} 1'),
        );
        expect(await metrics()).toContain('redis_connections_ready{connection="default"} 0');
        expect(await health()).toMatchObject({
          status: 'DOWN',
          details: { error: expect.stringContaining('is away') },
        });
        await server.start();
        await eventually(async () => (await health()).status === 'UP');
      });
  });
});
