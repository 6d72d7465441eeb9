import { call, EXPOSE_ALL, standalone } from './actuator.fixture';

const OWN = 'management.prometheus.metrics.export.enabled';
const ALL = 'management.defaults.metrics.export.enabled';

test.each([
  [{ [OWN]: false }, 404],
  [{ [ALL]: false }, 404],
  [{ [ALL]: false, [OWN]: true }, 200],
])('with %j, Prometheus gets %d and the metrics endpoint stays', (properties, status) =>
  standalone.withPropertyValues(EXPOSE_ALL, properties).run(async (context) => {
    expect([(await call(context, '/prometheus')).status, (await call(context, '/metrics')).status]).toEqual([
      status,
      200,
    ]);
  }),
);

test('nothing is measured for an export that is off', () =>
  standalone
    .withPropertyValues('management.endpoints.web.exposure.include=prometheus', `${OWN}=false`)
    .run((context) => {
      expect(context.containsBean('nodeProcessMetrics')).toBe(false);
    }));
