// Writes board.schema.json and the manual's list of parts: `pnpm --filter @h8s/board generate`.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { PAGE, SCHEMA, schemaText, withPartList } from './generated';

writeFileSync(SCHEMA, await format(schemaText(), { ...(await resolveConfig(SCHEMA)), parser: 'json' }));
writeFileSync(PAGE, withPartList(readFileSync(PAGE, 'utf8')));
