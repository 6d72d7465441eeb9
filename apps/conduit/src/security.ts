import { Bean, Configuration } from '@vernal/boot';
import { Authentication, HttpSecurity, SecurityFilterChain, type Jwt } from '@vernal/starter-security';

/** What `@AuthenticationPrincipal` gives. A token's subject is the account's id, which outlasts a change of name. */
export interface Caller {
  readonly id: number;
}

const callerOf = ({ subject }: Jwt) =>
  new Authentication<Caller>({ name: subject!, principal: { id: Number(subject) } });

@Configuration()
export class Security {
  @Bean()
  api(http: HttpSecurity): SecurityFilterChain {
    return http
      .authorizeHttpRequests((rules) => {
        rules.requestMatchers('POST', '/users', '/users/login').permitAll();
        rules.requestMatchers('GET', '/articles/feed').authenticated();
        rules.requestMatchers('GET', '/articles/**', '/profiles/*', '/tags').permitAll();
        rules.requestMatchers('GET', '/v3/api-docs', '/swagger-ui.html', '/swagger-ui/**').permitAll();
        rules.anyRequest().authenticated();
      })
      .oauth2ResourceServer((server) => server.jwt({ scheme: 'Token', jwtAuthenticationConverter: callerOf }))
      .rateLimit({ paths: ['/users/**'], limit: 30, period: '1m' })
      .build();
  }
}
