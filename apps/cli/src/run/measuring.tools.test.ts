import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { h8s, scratch } from '../../test/cli';

const SOURCE = `volatile int total;
__attribute__((noinline)) void never(void) {
  total = -1;
}
__attribute__((noinline)) void add(int n) {
  total += n;
}
int main(void) {
  for (int n = 0; n < 10; n++)
    add(n);
  if (total != 45)
    never();
  return 0;
}
`;

function build(level: string) {
  const cwd = scratch();
  writeFileSync(join(cwd, 'sum.c'), SOURCE);
  execFileSync('h8300-elf-gcc', ['-ms', '-mint32', '-g', level, 'sum.c', '-o', 'sum.elf'], { cwd });
  const flags = '--chip bare --coverage sum.info --profile p.json --report r.json';
  expect(h8s(['run', 'sum.elf', ...flags.split(' ')], { cwd })).toMatchObject({ status: 0, stderr: '' });
  return { cwd, read: (name: string) => readFileSync(join(cwd, name), 'utf8') };
}

test.each(['-O0', '-O1'])('genhtml renders the coverage at %s, and lines that never run are uncovered', (level) => {
  const { cwd, read } = build(level);
  const summary = execFileSync('genhtml', ['--branch-coverage', '-o', 'html', 'sum.info'], { cwd, encoding: 'utf8' });
  expect(summary).toMatch(/functions\.+: 66\.7% \(2 of 3 functions\)/);
  expect(summary).toMatch(/branches\.+: 75\.0% \(3 of 4 branches\)/);
  const pages = readdirSync(join(cwd, 'html'), { recursive: true, encoding: 'utf8' });
  const page = read(
    join(
      'html',
      pages.find((name) => name.endsWith('sum.c.gcov.html'))!,
    ),
  );
  const shown = (code: string) => {
    const line = page.split('\n').find((text) => text.includes(code))!;
    const [, style, count] = /class="(lineNoCov|lineCov|tlaUNC|tlaGNC)">\s*(\d+) :/.exec(line)!;
    return [/NoCov|UNC/.test(style) ? 'uncovered' : 'covered', Number(count)];
  };
  expect(['total = -1;', '  never();', 'total += n;', 'if (total'].map(shown)).toEqual([
    ['uncovered', 0],
    ['uncovered', 0],
    ['covered', 10],
    ['covered', 1],
  ]);
});

test("a compiled program's profile has its call stacks, and all of its states", () => {
  const { read } = build('-O0');
  const { shared, profiles } = JSON.parse(read('p.json'));
  const stacks = profiles[0].samples.map((stack: number[]) => stack.map((n) => shared.frames[n].name).join(' '));
  expect(stacks).toContain('start main add');
  expect(stacks.join()).not.toContain('never');
  const weights: number[] = profiles.flatMap((profile: any) => profile.weights);
  expect(weights.reduce((a, b) => a + b)).toBe(JSON.parse(read('r.json')).states);
});
