// Seeded firmware whose timers interrupt it all the time, and which does to them whatever a handler might.
import { seeded } from './random';

type Random = ReturnType<typeof seeded>;

interface Source {
  vector: string;
  bit: number;
  status: string;
  control: string;
  counter: string;
  compare: string[];
  wide: boolean;
  /** What must come before and after the accesses to it. */
  select: string;
  deselect: string;
}

const tmr = (suffix: string, name: string, bit: number): Source => ({
  vector: name + suffix,
  bit,
  status: `TCSR_${suffix}`,
  control: `TCR_${suffix}`,
  counter: `TCNT_${suffix}`,
  compare: [`TCORA_${suffix}`, `TCORB_${suffix}`],
  wide: false,
  select: suffix === 'Y' ? 'bclr #1,@SYSCR:8\nbset #7,@TCONRS:8' : '',
  deselect: suffix === 'Y' ? 'bclr #7,@TCONRS:8\nbset #1,@SYSCR:8' : '',
});

const frt = (vector: string, bit: number): Source => ({
  vector,
  bit,
  status: 'TCSR',
  control: 'TIER',
  counter: 'FRC',
  compare: ['OCRA'],
  wide: true,
  select: '',
  deselect: '',
});

/** The sources of each counter, the usual one first. */
const COUNTERS = [
  ...['0', '1', 'Y'].map((suffix) => [tmr(suffix, 'CMIA', 6), tmr(suffix, 'CMIB', 7), tmr(suffix, 'OVI', 5)]),
  [frt('OCIA', 3), frt('OCIB', 2)],
];

const pick = <T>(random: Random, from: readonly T[]): T => from[random(from.length)];
const some = (count: number, make: () => string): string => Array.from({ length: count }, make).join('\n');

/** Folds R1 into ER3. */
const FOLD = 'rotl.l er3\nadd.w r1,r3';

/** Runs `code` in one of `times` turns, which it counts in a byte of RAM. */
const seldom = (random: Random, times: number, code: string, at = `@RAM+${0x10 + random(0xe0)}:16`): string =>
  `mov.b ${at},r1h\ninc.b r1h\nmov.b r1h,${at}\nand.b #${times - 1},r1h\nbne 1f\n${code}\n1:`;

function look(random: Random, { status, control, counter, compare, wide }: Source): string {
  const name = pick(random, [status, status, control, counter, counter, compare[0]]);
  if (wide && name !== status && name !== control) return `mov.w @${name}:16,r1\n${FOLD}`;
  return `${pick(random, [`mov.b @${name}:8,r1l`, `mov.l #${name},er0\nmov.b @er0,r1l`])}\n${FOLD}`;
}

function clear(random: Random, { status, bit }: Source): string {
  const mask = 0xff ^ (1 << bit);
  return pick(random, [
    `bclr #${bit},@${status}:8`,
    `mov.b @${status}:8,r1l\nand.b #${mask},r1l\nmov.b r1l,@${status}:8`,
    `mov.l #${status},er0\nmov.b @er0,r1l\nand.b #${mask},r1l\nmov.b r1l,@er0`,
  ]);
}

/** Something that a timer must hear of, or that meets its flag at an awkward moment. */
function disturb(random: Random, source: Source): string {
  const { status, control, counter, compare, bit, wide } = source;
  const store = (name: string, value: number): string =>
    wide ? `mov.w #${value},r1\nmov.w r1,@${name}:16` : `put ${name}, ${value & 0xff}`;
  return pick(random, [
    store(counter, random(256)),
    store(pick(random, compare), 60 + random(190)),
    `bclr #${bit},@${control}:8\n${some(random(3), () => 'nop')}\nbset #${bit},@${control}:8`,
    `mov.b @${status}:8,r1l\nand.b #0x1f,r1l\nmov.b r1l,@${status}:8`,
    `put ${status}, ${wide ? 1 : 0}`,
    `bclr #${bit},@${status}:8`,
    `andc #0x3f,ccr\nbclr #${bit},@${pick(random, [status, control])}:8\norc #0xc0,ccr\nbset #${bit},@${control}:8`,
    `bnot #1,@${wide ? 'TCR' : control}:8\nbnot #1,@${wide ? 'TCR' : control}:8`,
  ]);
}

function handler(random: Random, source: Source, free: boolean): string {
  const { vector, control, bit, select, deselect } = source;
  const disables = random(2) === 0;
  const step = `mov.w @OCRA:16,r1\nadd.w #${300 + random(300)},r1\nmov.w r1,@OCRA:16`;
  const steps = [clear(random, source), look(random, source), free && vector === 'OCIA' ? step : ''];
  if (random(2)) steps.push(seldom(random, 32, disturb(random, source)));
  return [
    `${vector}: stm.l er0-er1,@-sp\nmov.l @(8,sp),er1\n${FOLD}\nmov.w e1,r1\n${FOLD}`,
    select,
    disables ? `bclr #${bit},@${control}:8` : '',
    ...steps
      .map((code) => ({ code, order: random(100) }))
      .sort((a, b) => a.order - b.order)
      .map(({ code }) => code),
    disables ? `bset #${bit},@${control}:8` : '',
    deselect,
    select ? '' : pick(random, ['', '', 'andc #0xbf,ccr\nnop\nnop', 'andc #0x3f,ccr\nnop\nnop']),
    'ldm.l @sp+,er0-er1\nrte',
  ].join('\n');
}

function task(random: Random, sources: Source[]): string {
  const source = pick(random, sources);
  const atomic = (code: string): string => `stc ccr,r2l\norc #0xc0,ccr\n${code}\nldc r2l,ccr`;
  const reach = (code: string): string =>
    source.select ? atomic(`${source.select}\n${code}\n${source.deselect}`) : code;
  const work = (): string => pick(random, ['nop', 'add.w r3,r1', 'mulxu.w r3,er1', FOLD, 'bnot #0,@P1DR:8']);
  return pick(random, [
    () => some(1 + random(12), work),
    () => some(1 + random(12), work),
    () => atomic(some(random(8), work)),
    () => `orc #0x80,ccr\n${some(random(3), () => 'nop')}\nandc #0x3f,ccr\n${pick(random, ['', 'orc #0,ccr'])}`,
    () => reach(look(random, source)),
    () => seldom(random, 128, reach(`${disturb(random, source)}\nandc #0x3f,ccr`)),
    () => `mov.b #${1 + random(30)},r2h\n2: dec.b r2h\nbne 2b`,
    () =>
      seldom(random, 256, pick(random, ['trapa #0', 'sleep', `put ICRB, ${random(256) & 0xce}`, 'bnot #4,@SYSCR:8'])),
    () => seldom(random, 128, 'mov.l #RAM+0x100,er5\nmov.l #RAM+0x140,er6\nmov.w #40,r4\neepmov.w\nadd.w r4,r3'),
    () => seldom(random, 256, pick(random, ['bnot #4,@MSTPCRH:8\nbnot #4,@MSTPCRH:8', 'put SBYCR, 1\nput SBYCR, 0'])),
  ])();
}

export function timerFirmware(seed: number): string {
  const random = seeded(seed);
  const sources = COUNTERS.flatMap((all) => (random(4) === 0 ? [] : random(6) ? all[0] : pick(random, all)));
  if (sources.length === 0 || random(8) === 0) sources.push(COUNTERS[0].find((each) => !sources.includes(each))!);
  const free = random(2) === 0;
  const start = ({ control, compare, bit, wide, select, deselect }: Source): string => {
    if (wide)
      return `mov.w #${400 + random(400)},r1\nmov.w r1,@OCRA:16\nput TCSR, ${free ? 0 : 1}\nbset #${bit},@TIER:8`;
    const clears = bit === 5 ? 0 : bit === 6 ? 8 : 16;
    const compares = compare.map((name) => `put ${name}, ${100 + random(156)}`);
    return [select, ...compares, `put ${control}, ${clears | 1}\nbset #${bit},@${control}:8`, deselect].join('\n');
  };
  return [
    'put MSTPCRH, 0x0e\nput MSTPCRL, 0xfb\nput P1DDR, 1',
    `put ICRB, ${random(256) & 0xce}`,
    random(2) ? 'bset #4,@SYSCR:8' : '',
    ...sources.map(start),
    'andc #0x3f,ccr',
    `lap: ${some(8 + random(10), () => task(random, sources))}`,
    'mov.l er3,@RAM:16\njmp @lap',
    'TRAP0: rte',
    ...sources.map((source) => handler(random, source, free)),
  ].join('\n');
}
