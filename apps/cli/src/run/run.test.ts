import { CLI, fromRoot, h8s, scratch, start } from '@h8s/test-kit/cli';
import { execFileSync } from 'node:child_process';
import { linkSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { imageOf, print, serialImage } from '../../test/programs';

const ECHO = 'loop: bsr get\nbsr put\nbra loop';
const SPIN = 'spin: bra spin';

function run({ folder }: { folder: string }, args: string[] = [], input = '') {
  const result = h8s(['run', 'fw.mot', '--report', 'report.json', ...args], { cwd: folder, input });
  return { ...result, report: JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8')) };
}

describe('how a run ends', () => {
  test('not by sleep while a timer goes on changing a recorded pin', () => {
    const put = (value: number, address: number) => `mov.b #${value},r0l\nmov.b r0l,@${address}:8`;
    // TMO0 toggles at each match: every 256 counts of φ/8, which is 204.8 µs.
    const image = imageOf(
      `.long 0x200\n.org 0x200\nbclr #4,@0xffff86:8\n${put(3, 0xffffca)}\n${put(1, 0xffffc8)}\nsleep`,
    );
    const record = (signal: string, ...flags: string[]) =>
      run(image, ['--vcd', 'o.vcd', '--vcd-signals', signal, ...flags]).report;
    expect(record('TMO0', '--for', '10ms')).toMatchObject({ stop: 'time', time: 10e6 });
    const times = readFileSync(join(image.folder, 'o.vcd'), 'utf8').match(/^#\d{6,}\n[01]/gm);
    expect(times).toHaveLength(Math.floor(10_000 / 204.8));
    expect([record('P10', '--for', '10ms').stop, record('TMO0').stop]).toEqual(['sleep', 'sleep']);
  });

  test('by a sleep that nothing can end, after the last byte is out', () => {
    expect(run(serialImage(`${print('hi')}\nsleep`))).toMatchObject({
      status: 0,
      stdout: 'hi',
      stderr: '',
      report: { stop: 'sleep' },
    });
  });

  test('with the exact counts in the report', () => {
    const { report } = run(imageOf('.long start\nstart: mov.l #0x87654321,er3\nsleep'));
    // Reset takes 4 states, MOV.L 3 and SLEEP 2.
    expect(report).toMatchObject({
      states: 9,
      instructions: 2,
      time: 900,
      hazards: [],
      registers: { er3: 0x87654321, pc: 12 },
    });
  });

  test('by time, saying what the CPU was waiting on', () => {
    const { status, stderr, report } = run(serialImage(ECHO), ['--for', '1.5s', '--clock', '8 MHz']);
    expect([status, report.stop, Math.floor(report.states / 10)]).toEqual([0, 'time', 1_200_000]);
    expect(stderr).toMatch(/stopped after 1.5 s[^]*read SSR_1 .* testing RDRF = 0/);
  });

  test('by the expected text, even when it overlaps itself', () => {
    const result = run(serialImage(`${print('aaabc')}\n${SPIN}`), ['--expect', 'aab']);
    expect(result).toMatchObject({ status: 0, stdout: 'aaab', report: { stop: 'expect' } });
  });

  test.each([
    [SPIN, ['--for', '1ms']],
    ['sleep', []],
  ])('with status 1 when the text never comes: %s', (body, args) => {
    const { status, stderr } = run(serialImage(body), ['--expect', 'ready', ...args]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('did not send "ready"')]);
  });

  test('one quiet second after piped input is used up', () => {
    const { stdout, report } = run(serialImage(ECHO), [], 'ping');
    expect([stdout, report.stop, Math.round(report.time / 1e7)]).toEqual(['ping', 'quiet', 100]);
  });

  test('not by quiet when the input was empty', () => {
    const slow = serialImage(`mov.l #7000000,er1\nwait: dec.l #1,er1\nbne wait\n${print('x')}\nsleep`);
    expect(run(slow)).toMatchObject({ stdout: 'x', report: { stop: 'sleep' } });
  });

  test('with status 3 at an undefined opcode', () => {
    const { status, stdout, stderr } = run(serialImage(`${print('a')}\n.word 0x01a0, 0`));
    expect([status, stdout, stderr]).toEqual([3, 'a', "h8s: undefined opcode at H'000218: 01 A0 00 00\n"]);
  });

  test('with status 130 on Ctrl-C, and its files complete', async () => {
    const { folder } = serialImage(`${print('up')}\n${SPIN}`);
    const { child, until, exit } = start(['run', 'fw.mot', '--report', 'r.json', '--vcd', 'w.vcd'], folder);
    await until('stdout', /up/);
    child.kill('SIGINT');
    expect(await exit).toBe(130);
    const { stop, time } = JSON.parse(readFileSync(join(folder, 'r.json'), 'utf8'));
    expect([stop, readdirSync(folder).sort()]).toEqual(['interrupt', ['fw.mot', 'r.json', 'w.vcd']]);
    expect(readFileSync(join(folder, 'w.vcd'), 'utf8')).toMatch(new RegExp(`#${time}\n$`));
  });

  test('quietly when the reader of its output leaves', async () => {
    const { child, until, exit, text } = start(['run', serialImage('again: bsr put\nbra again').path]);
    await until('stdout', /0/);
    child.stdout.destroy();
    expect([await exit, text.stderr]).toEqual([0, '']);
  });
});

test('input that comes late still reaches the firmware', async () => {
  const { child, until, exit } = start(['run', serialImage(`${print('>')}\n${ECHO}`).path, '--expect', 'late']);
  await until('stdout', />/);
  child.stdin.write('late');
  expect(await exit).toBe(0);
});

test('a module that waits for the process to run out of work is heard', () => {
  const folder = scratch();
  writeFileSync(join(folder, 'hook.cjs'), "process.once('beforeExit', () => console.log('last words'));");
  const words = ['-r', './hook.cjs', CLI, 'run', fromRoot('examples/firmware/images/hello.mot')];
  const printed = execFileSync(process.execPath, words, { cwd: folder, stdio: ['ignore', 'pipe', 'ignore'] });
  expect(String(printed)).toBe('Hello from the H8S/2111B, in mode 2.\nlast words\n');
});

test('--pin sets levels and voltages', () => {
  const body =
    'mov.b @0xc1:8,r0l\nbsr put\nbclr #1,@0x86:8\nbset #5,@0xe8:8\nwait: btst #7,@0xe8:8\nbeq wait\nmov.b @0xe0:8,r0l\nbsr put\nsleep';
  expect([...run(serialImage(body), ['--pin', 'p92=0', '--pin', 'AN0=1.65V']).bytes]).toEqual([0xfb, 0x80]);
});

test('--serial puts the line on a loopback socket, and keeps what was sent before a client came', async () => {
  const { until, exit, text } = start([
    'run',
    serialImage(`${print('>')}\n${ECHO}`).path,
    '--serial',
    'tcp:0',
    '--expect',
    'ok',
  ]);
  const [, port] = await until('stderr', /127\.0\.0\.1:(\d+)/);
  const socket = connect(Number(port), '127.0.0.1').end('ok');
  expect([Buffer.concat(await socket.toArray()).toString(), await exit, text.stdout]).toEqual(['>ok', 0, '']);
});

test('hazards go to standard error and the report, fail a strict run, and can be silenced', () => {
  const image = serialImage('bset #0,@0xb0:8\nsleep');
  const plain = run(image);
  expect([plain.status, plain.report.hazards]).toMatchObject([0, [{ code: 'bus-write-only', pc: 0x212 }]]);
  expect(plain.stderr).toMatch(/^h8s: hazard: bus-write-only at H'000212, .*P1DDR/);
  expect(run(image, ['--strict'])).toMatchObject({ status: 1, report: { stop: 'hazard' } });
  expect(run(image, ['--strict', '--silence', 'bus-write-only'])).toMatchObject({
    status: 0,
    stderr: '',
    report: { hazards: [] },
  });
});

describe('the bare machine', () => {
  const exit = 'mov.b r0l,r0h\nmov.w #0xdead,r1\nmov.w #0xbeef,r2\nsleep';
  const call = (number: number, descriptor: number) => `mov.w #${descriptor},r0\nmov.l #0x9000,er1\njsr @@${number}`;
  const bare = (body: string, input = '') =>
    run(imageOf(`.org 0x100\nstart: mov.l #0x9008,sp\n${body}`), ['--chip', 'bare'], input);

  test('reads and writes, pushes nothing, and exits with R0H', () => {
    const body = `mov.l #100,er2\n${call(0xc6, 0)}\nmov.l er0,er2\n${call(0xc7, 1)}\n${call(0xc7, 2)}\n${exit}`;
    expect(bare(body, '12345678')).toMatchObject({ status: 8, stdout: '12345678', stderr: '12345678' });
  });

  test.each([call(0xc5, 0), call(0xcb, 1), call(0xc7, 3), call(0xc6, 3)])('answers -1 to %j', (body) => {
    expect(bare(`${body}\n${exit}`).status).toBe(255);
  });

  test('returns from a call that is made with an odd stack pointer', () => {
    const body = `mov.l #0x123457,sp\nmov.l #1,er2\n${call(0xc7, 1)}\n${exit}`;
    expect(bare(body)).toMatchObject({ status: 1, stdout: '\0', stderr: '' });
  });

  test('takes any other SLEEP as a fault', () => {
    expect(bare('sleep')).toMatchObject({ status: 3, stderr: expect.stringContaining("SLEEP at H'000106") });
  });
});

test.each([
  ['missing.mot', 'cannot read missing.mot: there is no such file'],
  ['.', 'it is a folder'],
  ['huge.bin', 'huge.bin is over the limit of 64 MB'],
  ['', 'there is nothing to run'],
  ['fw.mot --for 2', 'write it like 2s'],
  ['fw.mot --clock 50MHz', 'runs at 4 to 10 MHz'],
  ['fw.mot --pin AN0=1V --pin P70=2V', 'AN0 and P70 are one pin'],
  ['fw.mot --pin P5.2=0', 'write it as P52'],
  ['fw.mot --chip h8s2111', 'the nearest is "h8s2111b"'],
  ['fw.mot --mode 1', '2 (advanced) or 3 (normal), not 1'],
  ['fw.mot --pin P99=0', 'there is no pin "P99"'],
  ['fw.mot --pin P92=2', 'can be set to 0, 1, z or a voltage'],
  ['fw.mot --silence bus-unmaped', 'the nearest is "bus-unmapped"'],
  ['fw.mot --report fw.mot', 'cannot be both an input and the output of --report'],
  ['fw.mot --vcd link.mot', 'cannot be both an input'],
  ['fw.mot --flash fw.mot', 'cannot be both an input'],
  ['fw.mot --report out --vcd out', 'cannot be both the output'],
  ['fw.mot --report no/r.json', 'cannot write no/r.json'],
  ['fw.mot --flash small.bin', 'it is not the flash of an H8S/2111B'],
  ['small.bin --base 0x10000', "outside the chip's memory"],
  ['fw.mot --chip-file small.bin', 'cannot load small.bin'],
  ['fw.mot --frobnicate', "unknown option '--frobnicate'"],
])('h8s run %s is refused with status 2, and leaves no file', (args, message) => {
  const { folder, path } = serialImage('sleep');
  linkSync(path, join(folder, 'link.mot'));
  for (const name of ['small.bin', 'huge.bin']) writeFileSync(join(folder, name), Uint8Array.of(0, 0, 1, 0));
  truncateSync(join(folder, 'huge.bin'), 2 ** 26 + 1);
  const before = [readdirSync(folder), readFileSync(path)];
  const { status, stdout, stderr } = h8s(['run', ...args.split(' ').filter(Boolean)], { cwd: folder });
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([readdirSync(folder), readFileSync(path)]).toEqual(before);
});
