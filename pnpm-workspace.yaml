packages:
  - packages/*
  - apps/*

# Plain version ranges link to the workspace. npm rejects `workspace:`, and it must be able to install from git.
linkWorkspacePackages: true

# Each binary arrives as an optional dependency, so no install script is needed.
ignoredBuiltDependencies:
  - '@parcel/watcher'
  - esbuild
  - msgpackr-extract
  - unrs-resolver

# Swagger UI asks for this only to report each install to a third party.
overrides:
  swagger-ui-dist>@scarf/scarf: '-'
