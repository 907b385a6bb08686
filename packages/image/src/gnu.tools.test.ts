import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { dump, fixture, hex, read } from '../test/files';
import { readSourceLines, writeImage } from './index';

const fixtures = fileURLToPath(new URL('../fixtures', import.meta.url));
const work = mkdtempSync(join(tmpdir(), 'h8s-image-'));
afterAll(() => rmSync(work, { recursive: true }));

function run(program: string, ...words: string[]): string {
  return execFileSync(program, words, { cwd: work, encoding: 'utf8', maxBuffer: 1 << 28 });
}

function build(folder: string, ...flags: string[]): string {
  mkdirSync(join(work, folder));
  run('sh', join(fixtures, 'build.sh'), folder, ...flags);
  return join(work, folder);
}

function objcopy(target: string, path: string, ...flags: string[]): Buffer {
  run(`h8300-${target}-objcopy`, ...flags, path, 'copy');
  return readFileSync(join(work, 'copy'));
}

/** Rows of `objdump --dwarf=decodedline` that have code, each up to the next row of its sequence. */
function decodedLines(path: string, mask: number): string[] {
  const listing = run('h8300-elf-objdump', '--wide', '--dwarf=decodedline', path);
  const rows = [...listing.matchAll(/^(\S+) +(\d+|-) +(0x[\da-f]+|0)\b/gm)];
  return rows.flatMap(([, file, line, address], i) => {
    const length = line === '-' ? 0 : Number(rows[i + 1][3]) - Number(address);
    return length > 0 ? [`${basename(file)}:${line} ${Number(address) & mask}+${length}`] : [];
  });
}

function expectLinesOfObjdump(path: string, mask: number): void {
  const ours = readSourceLines(readFileSync(path));
  const rows = ours.map(({ file, line, address, end }) => `${basename(file)}:${line} ${address}+${end - address}`);
  expect(rows.length).toBeGreaterThan(3);
  expect(rows.sort()).toEqual(decodedLines(path, mask).sort());
}

test('the fixtures are what their sources build', () => {
  const built = build('fixtures');
  for (const name of ['advanced.elf', 'normal.elf', 'dwarf2.elf', 'advanced.coff', 'normal.coff', 'advanced.bin']) {
    expect(dump(read(readFileSync(join(built, name)))), name).toEqual(dump(read(fixture(name))));
  }
});

describe.each([
  ['advanced.elf', 'elf', 0xffffff],
  ['normal.elf', 'elf', 0xffff],
  ['advanced.coff', 'hms', 0xffffff],
  ['normal.coff', 'hms', 0xffff],
])('%s', (name, target, mask) => {
  const path = join(fixtures, name);
  const image = read(fixture(name));

  test('holds what objcopy finds in it', () => {
    const binary = objcopy(target, path, '-O', 'binary', '--gap-fill', '0x5a');
    expect(hex(writeImage(image, 'binary', { fill: 0x5a }))).toBe(hex(binary));
    for (const flags of ['-O srec', '-O srec --srec-forceS3 --srec-len 1', '-O srec --srec-len 250', '-O ihex', '-S']) {
      const copy = read(objcopy(target, path, ...flags.split(' ')));
      expect([dump(copy), copy.entry], flags).toEqual([dump(image), image.entry]);
    }
  });

  test('has the symbols that nm lists', () => {
    const listed = [...run(`h8300-${target}-nm`, path).matchAll(/^([\da-f]+) (\w) ([^.\s]\S*)$/gm)].map(
      ([, value, type, symbol]) => `${symbol} ${parseInt(value.slice(-8), 16) & mask} ${/a/i.test(type)}`,
    );
    const ours = image.symbols.all.map(({ name, address, absolute }) => `${name} ${address} ${absolute === true}`);
    expect(ours.sort()).toEqual(listed.sort());
  });
});

test.each([0, 0xfff3, 0xfffff3, 0x7fff0003])('objcopy and we read what the other writes at %i', (address) => {
  const data = Uint8Array.from({ length: 70_000 }, (_, i) => (i * i) >> 3);
  for (const format of ['srec', 'ihex'] as const) {
    writeFileSync(join(work, 'ours'), writeImage({ segments: [{ address, data }], entry: address + 2 }, format));
    expect(hex(objcopy('elf', 'ours', '-I', format, '-O', 'binary'))).toBe(hex(data));
    const back = read(objcopy('elf', 'ours', '-I', format, '-O', format === 'srec' ? 'ihex' : 'srec'));
    expect([dump(back), back.entry]).toEqual([dump({ segments: [{ address, data }] }), address + 2]);
  }
});

test.each([
  ...[2, 3, 4, 5].flatMap((version) => [
    `-gdwarf-${version} -Wa,--gdwarf-${version}`,
    `-gdwarf-${version} -O2`,
    `-gdwarf-${version} -gno-as-loc-support`,
  ]),
  '-g3 -Os',
])('lines built with %s are those of objdump, in their directories', (flags) => {
  const built = build(flags.replace(/\W/g, ''), ...flags.split(' '));
  expectLinesOfObjdump(join(built, 'advanced.elf'), 0xffffff);
  expectLinesOfObjdump(join(built, 'normal.elf'), 0xffff);
  const files = new Set(readSourceLines(readFileSync(join(built, 'normal.elf'))).map(({ file }) => file));
  expect([...files].sort()).toEqual(['/project/lib/clamp.h', '/project/lib/twice.c', '/project/main.c']);
});

test('the lines of a COFF file start where objdump shows them', () => {
  const listing = run('h8300-hms-objdump', '-dl', '-j', '.text', join(fixtures, 'advanced.coff'));
  const shown = [...listing.matchAll(/^(\S+:\d+)\n +([\da-f]+):/gm)].map(([, place, address]) => `${place} ${address}`);
  const ours = readSourceLines(fixture('advanced.coff'));
  expect(ours.map(({ file, line, address }) => `${file}:${line} ${address.toString(16)}`)).toEqual(shown);
});

test('a newlib program with the default linker script agrees with objcopy and objdump', () => {
  writeFileSync(join(work, 'hello.c'), '#include <stdio.h>\nint main(void) { return printf("%f", 1.5); }\n');
  run('h8300-elf-gcc', '-ms', '-mint32', '-g', '-Wl,--no-warn-rwx-segments', 'hello.c', '-o', 'hello.elf');
  const image = read(readFileSync(join(work, 'hello.elf')));
  expect(dump(image)).toEqual(dump(read(objcopy('elf', 'hello.elf', '-O', 'srec'))));
  expect(image.symbols.describe(image.entry!)).toBe('start');
  expectLinesOfObjdump(join(work, 'hello.elf'), 0xffffff);
});
