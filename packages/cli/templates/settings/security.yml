# Security: one user, for HTTP Basic
# spring.security.user.name: user
# spring.security.user.password: ${USER_PASSWORD}
# spring.security.user.roles: ADMIN
# Or tokens, from an issuer
# spring.security.oauth2.resourceserver.jwt.issuer-uri: https://login.example/realms/shop
# spring.security.oauth2.resourceserver.jwt.audiences: shop
# Or tokens of your own, signed with at least 32 random bytes
# spring.security.oauth2.resourceserver.jwt.secret-key: ${JWT_SECRET}
