packages:
  - packages/*
  - apps/*

# Lets `pnpm demo` and `pnpm test` work in a fresh clone.
verifyDepsBeforeRun: install

ignoredBuiltDependencies:
  - esbuild
