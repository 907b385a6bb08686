// Runs as npm installs this repository from git, and builds the command that the root package names.
// Under pnpm it does nothing: there, the scripts build what they need.
import { execSync } from 'node:child_process';

if (!process.env.npm_config_user_agent?.startsWith('pnpm/')) {
  // npm's settings for the outer install, such as --global, must not reach the inner one.
  const outer = /^npm_config_(global|prefix|location|force|omit|include|save)/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !outer.test(name)));
  for (const command of ['install --frozen-lockfile --config.confirmModulesPurge=false', 'build:cli']) {
    execSync(`npx --yes pnpm@10 ${command}`, { stdio: 'inherit', env });
  }
}
