// A script among the components. It has no decorator, so a scan must not run it.
throw new Error('The seed script was run');
