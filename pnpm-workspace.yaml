packages:
  - packages/*
  - apps/*

# Plain version ranges link to the workspace. npm rejects `workspace:`, and it must be able to install from git.
linkWorkspacePackages: true

# esbuild's binary arrives as an optional dependency, and Jest's resolver likewise: no install script is needed.
ignoredBuiltDependencies:
  - '@parcel/watcher'
  - esbuild
  - unrs-resolver

# Swagger UI asks for this only to report each install to a third party.
overrides:
  swagger-ui-dist>@scarf/scarf: '-'
