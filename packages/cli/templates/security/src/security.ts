import { Bean, Configuration } from '@vernal/boot';
import { HttpSecurity, SecurityFilterChain } from '@vernal/starter-security';

@Configuration()
export class Security {
  @Bean()
  securityFilterChain(http: HttpSecurity): SecurityFilterChain {
    // To let callers in, add .httpBasic() or .oauth2ResourceServer(), and their settings in application.yml.
    return http
      .authorizeHttpRequests((rules) => {
        rules.requestMatchers('GET', '/greetings/**').permitAll();
        rules.anyRequest().authenticated();
      })
      .build();
  }
}
