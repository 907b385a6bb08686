import { assemble } from '../asm';
import type { CpuMode } from '../index';
import type { Form } from '../isa/form';
import { encode } from '../isa/instruction';
import { forms } from '../isa/table';
import { CODE, STACK } from './rig';

export type Random = (below: number) => number;

export const DATA = 0x3000;
/** The page of the port's registers, which `World` describes. */
export const IO = 0x4000;
export const ROUTINES = 4;

const LEAF_VECTOR = 0x80;
const EDGES = [0, 1, 2, 0x0f, 0x10, 0x7f, 0x80, 0xff, 0xfff, 0x7fff, 0x8000, 0xffff, 0xfffffff, 0x7fffffff, 0x80000000];
const CONDITIONS = 'bra brn bhi bls bcc bcs bne beq bvc bvs bpl bmi bge blt bgt ble'.split(' ');
const PARTS_OF_ER2 = [
  ['b', 'r2l'],
  ['b', 'r2h'],
  ['w', 'r2'],
  ['w', 'e2'],
];
const APART = ['bcc', 'jmp', 'jsr', 'rts', 'rte', 'trapa', 'sleep', 'eepmov', 'ldm', 'stm'];
const PLAIN = forms().filter(({ operation }) => !APART.includes(operation));
/** Each operation is as likely as any other, however many forms it has. */
const BY_OPERATION = [...new Set(PLAIN.map(({ operation }) => operation))].map((name) =>
  PLAIN.filter(({ operation }) => operation === name),
);
const ON_REGISTERS = BY_OPERATION.map((all) => all.filter(({ memory }) => memory.kind === 'none')).filter(
  (all) => all.length > 0,
);
const COMMON = PLAIN.filter(({ operation }) => ['mov', 'cmp', 'add', 'sub'].includes(operation));

export function randomValue(random: Random): number {
  return random(3) ? (EDGES[random(EDGES.length)] + random(3) - 1) * (random(4) ? 1 : -1) : random(2 ** 32);
}

/** Loops, calls and branches round instructions of every form, so that the code becomes hot and keeps running. */
export function randomProgram(random: Random, mode: CpuMode, idles: boolean): ReturnType<typeof assemble> {
  const pick = <Item>(items: readonly Item[]): Item => items[random(items.length)];
  const some = (most: number, make: () => string): string => Array.from({ length: random(most + 1) }, make).join('\n');
  const wild = random(3) === 0;
  const rewrites = random(3) === 0;
  let labels = 0;

  function place(): number {
    if (wild && random(12) === 0) return pick([0xfffa, 0xfffe, 0xfffffa, 0xfffffe, DATA + random(0x100)]);
    // Many lie astride two pages.
    return random(12) === 0 ? IO + random(8) : DATA + (random(2) ? 0x78 + 2 * random(8) : 2 * random(0x100));
  }

  function instruction(form: Form = random(3) ? pick(pick(BY_OPERATION)) : pick(COMMON)): string {
    const { kind } = form.memory;
    const register = (): number => (wild && random(60) === 0 ? 7 : random(7)) + 8 * random(2);
    const a = random(7);
    const x = kind === 'absolute' ? place() : 2 * random(16) - 16;
    const words = encode(form, { s: register(), d: register(), a, i: randomValue(random), x });
    const pointer =
      kind === 'none' || kind === 'absolute' || (wild && random(10) === 0) ? '' : `mov.l #${place()},er${a}\n`;
    return `${pointer}.word ${words.join(',')}`;
  }

  function copy(): string {
    return `mov.l #${place()},er5\nmov.l #${place()},er6\nmov.w #${random(6)},r4\neepmov.${pick(['b', 'w'])}`;
  }

  /** Polling and delay loops, and some that only look like them. */
  function idleLoop(label: string): string {
    const [size, count] = pick([...PARTS_OF_ER2, ['l', 'er2']]);
    const bits = { b: 8, w: 16, l: 32 }[size]!;
    const cut = (value: number): number => (value << (32 - bits)) >> (32 - bits);
    const goal = random(2) ? 0 : randomValue(random);
    const up = random(2);
    const steps =
      size === 'b' ? [`inc.b ${count}`, `dec.b ${count}`] : [`inc.${size} #1,${count}`, `dec.${size} #1,${count}`];
    const step = pick([
      steps[1 - up],
      `add.${size} #${(up ? 1 : -1) * (1 + random(3))},${count}`,
      up ? 'adds #1,er2' : 'subs #1,er2',
    ]);
    const other = count.replace('2', '3');
    const test = pick([
      '',
      `mov.${size} ${count},${count}`,
      `cmp.${size} #${cut(goal)},${count}`,
      `cmp.${size} ${other},${count}`,
      `cmp.${size} ${count},${other}`,
    ]);
    const read = (): string =>
      pick([`mov.b @${IO + random(8)}:16,r0l`, `mov.w @${IO + 2 * random(4)}:16,e0`, `mov.b @${DATA}:16,r0l`]);
    const extras = [
      'nop',
      'jsr @leaf',
      'stc ccr,r1l',
      `add.b #1,r1h`,
      `mov.${size} ${count},@${DATA + 8}:16`,
      `bnot #0,@${DATA + 4}:16`,
      `bset #0,@${DATA + 4}:16`,
      `mov.b @(${DATA}:16,er2),r1l`,
      `mov.w r2,@-sp\nmov.w @sp+,e1`,
      `mov.b @${IO + 4}:16,r1l\nbeq 1f\nmov.b @${IO + 5}:16,r1l\n1:`,
      'andc #0x7f,ccr\norc #0x80,ccr',
      `jsr @@${LEAF_VECTOR}`,
      'trapa #0',
      'sleep',
      copy(),
    ];
    const extra = (): string =>
      pick([
        read(),
        read(),
        instruction(),
        'orc #0x80,ccr\nnop\nandc #0x7f,ccr\nnop',
        `mov.b r2l,r1h\nand.b #16,r1h\nbeq 1f\nnop\n1: mov.b #0,r1h`,
        ...extras,
      ]);
    const poll = `${read()}\n${some(1, extra)}\nbtst #${random(3)},r0l\n${pick(['beq', 'bne'])}`;
    if (random(12) === 0) return `${label}: ${some(1, extra)}\nsleep\n${some(1, extra)}\nbra ${label}`;
    if (random(3) === 0) return `${label}: ${poll} ${label}`;
    return `mov.${size} #${cut(goal + (up ? -1 : 1) * random(300))},${count}\nmov.${size} #${cut(goal)},${other}
      ${label}: ${random(3) ? some(2, extra) : `${poll} ${label}x`}\n${step}\n${test}\n${random(2) ? 'bne' : pick(CONDITIONS.slice(2))} ${label}\n${label}x:`;
  }

  /** A branch over a few instructions on registers, which often work on a byte or word that has just been set. */
  function skip(label: string): string {
    const [size, part] = pick(PARTS_OF_ER2);
    const one = (): string =>
      random(2)
        ? instruction(pick(pick(ON_REGISTERS)))
        : `${pick(['add', 'xor', 'cmp'])}.${size} #${random(128)},${part}`;
    const after = pick(['', 'stc ccr,r1h', `${pick(CONDITIONS)} 1f\n${one()}\n1:`]);
    return `${some(2, one)}\n${pick(CONDITIONS)} ${label}${random(4) ? '' : ':16'}\n${some(4, one)}\n${label}: ${after}`;
  }

  function statement(depth: number, routine: number): string {
    const label = `l${labels++}`;
    const body = (): string => (depth < 2 ? some(5, () => statement(depth + 1, routine)) : instruction());
    const callee = `f${routine + 1 + random(ROUTINES - routine)}`;
    const group = pick(['er0-er1', 'er0-er2', 'er0-er3', 'er2-er3', 'er4-er6']);
    const choice = random(40);
    if (idles && random(2)) return idleLoop(label);
    if (choice < 6) return `${pick(CONDITIONS)} ${label}${random(4) ? '' : ':16'}\n${body()}\n${label}:`;
    if (choice < 8)
      return `${instruction(pick(COMMON.filter(({ operation }) => operation === 'cmp')))}\n${pick(CONDITIONS)} ${label}\n${body()}\n${label}:`;
    if (choice < 10)
      return `${label}: ${body()}\nmov.b @${DATA + 0x200 + depth}:16,r6l\ninc.b r6l\nmov.b r6l,@${DATA + 0x200 + depth}:16\nand.b #3,r6l\nbne ${label}`;
    if (choice < 12) return pick([`jsr @${callee}`, `bsr ${callee}:16`, `mov.l #${callee},er5\njsr @er5`, 'jsr @leaf']);
    if (choice < 13)
      return `mov.l #${label},er5\n${pick(CONDITIONS)} 1f\nmov.l #${label}x,er5\n1: jmp @er5\n${label}: ${body()}\n${label}x:`;
    if (choice < 14) return `stm.l ${group},@-sp\n${body()}\nldm.l @sp+,${group}`;
    if (choice < 15)
      return pick([`mov.w r1,@-sp\n${body()}\nmov.w @sp+,e1`, `sub.l #6,sp\n${body()}\nadd.l #6,sp`, 'trapa #0']);
    if (choice < 16)
      return pick([
        `mov.l #${randomValue(random) | 0},er${random(7)}`,
        'andc #0x7f,ccr',
        `mov.l #${label},er5\nmov.l er5,@-sp\n${mode === 'normal' ? 'adds #2,sp' : ''}\nrts\nnop\n${label}:`,
      ]);
    if (choice < 17 && random(2)) return idleLoop(label);
    // Now and then, this changes the data of an instruction that is hot.
    if (choice < 18 && rewrites)
      return `mov.b @${IO + 2}:16,r6l\nmov.b r6l,@${label}+1:16\n${some(2, () => instruction())}\n${label}: add.b #0,r${random(6)}l`;
    if (choice > 35) return skip(label);
    if (choice === 18 && random(2)) return pick([copy(), copy(), `jsr @@${LEAF_VECTOR}`, 'sleep']);
    // It overwrites the word that has just been fetched, and later puts it back.
    if (choice === 19 && rewrites)
      return `bnot #0,@${label}+1:16\n${label}: add.b #0,r${random(6)}l\n${random(2) ? `bnot #0,@${label}+1:16` : ''}`;
    return instruction();
  }

  const routine = (n: number): string => some(14, () => statement(0, n));
  const pointer = mode === 'normal' ? '.word' : '.long';
  const source = [
    `.org 0\n.rept 20\n${pointer} handler\n.endr\n.org ${LEAF_VECTOR}\n${pointer} leaf\n.org ${CODE}`,
    `main: mov.l #${STACK + 2 * random(8)},sp\n${routine(0)}\n${routine(0)}\njmp @main`,
    ...Array.from({ length: ROUTINES }, (_, n) => `f${n + 1}: ${n + 1 < ROUTINES ? routine(n + 1) : ''}\nrts`),
    `leaf: ${some(2, () => instruction())}\nrts`,
    `handler: bnot #${random(3)},@${DATA}:16\n${some(3, () => instruction())}\nrte`,
  ];
  return assemble(source.join('\n'), { mode });
}
