import { SymbolTable } from '@h8s/image';
import { expect, test } from 'vitest';
import { Coverage } from '.';
import { machine } from './test/rig';

const SOURCE = `mov.b #3,r1l
  call: bsr f
  test: bne never
  end: sleep\nbra end
  f: dec.b r1l\nbne f\nrts
  never: beq never
  last: rts
  after:`;

function covered(source: string) {
  const rig = machine(source);
  const coverage = new Coverage(rig.mcu);
  rig.scheduler.runFor('1ms');
  coverage.stop();
  return { ...rig, coverage };
}

test('lcov has functions, branches and lines, and names cannot break out of their fields', () => {
  const { coverage, label } = covered(SOURCE);
  const starts = ['call', 'test', 'end', 'f', 'never', 'last', 'after'].map(label);
  const lines = starts.slice(1).map((end, n) => ({ file: 'a\nDA:1,1.c', line: n + 1, address: starts[n], end }));
  const symbols = new SymbolTable([
    { name: '_f', address: label('f'), size: 6, kind: 'function' },
    { name: 'g,<b>', address: label('never'), size: 4, kind: 'function' },
  ]);
  expect(coverage.toLcov(lines, symbols).trim().split('\n')).toEqual(
    `TN: SF:a_DA:1,1.c FN:4,f FN:5,g__b_ FNDA:1,f FNDA:0,g__b_ FNF:2 FNH:1
    BRDA:2,0,0,0 BRDA:2,0,1,1 BRDA:4,0,0,2 BRDA:4,0,1,1 BRDA:5,0,0,- BRDA:5,0,1,- BRF:6 BRH:3
    DA:1,1 DA:2,1 DA:3,1 DA:4,3 DA:5,0 DA:6,0 LF:6 LH:4 end_of_record`.split(/\s+/),
  );
});

test('the listing shows the code that ran, and the code that it passed by', () => {
  expect(covered(SOURCE).coverage.toListing())
    .toBe(`; 8 of 11 instructions ran, and 3 of 6 ways out of branches were taken

         1  000200  mov.l #0xfffff000,er7
         1  000206  mov.b #0x3,r1l
         1  000208  bsr .+6 (0x210)
         1  00020a  bne .+10 (0x216)  ; taken 0, not taken 1
         1  00020c  sleep
     #####  00020e  bra .-4 (0x20c)

sub_000210:
         3  000210  dec.b r1l
         3  000212  bne .-4 (0x210)  ; taken 2, not taken 1
         1  000214  rts
     #####  000216  beq .-2 (0x216)
     #####  000218  rts
`);
});

test.each([8, 16])('every %i-bit branch counts as taken just when the CPU takes it', (bits) => {
  const names = 'bhi bls bcc bcs bne beq bvc bvs bpl bmi bge blt bgt ble'.split(' ');
  const cases = names.flatMap((name) => Array.from({ length: 16 }, (_, flags) => ({ name, flags })));
  const source = cases.map(
    ({ name, flags }, n) => `ldc #${0x80 + flags},ccr\nat${n}: ${name} to${n}:${bits}\nnop\nto${n}:`,
  );
  const { coverage, label } = covered(`${source.join('\n')}\nsleep`);
  const counts = new Map(coverage.instructions().map((each) => [each.address, each]));
  expect(cases.map((_, n) => counts.get(label(`at${n}`))!.taken)).toEqual(
    cases.map((_, n) => (counts.has(label(`to${n}`) - 2) ? 0 : 1)),
  );
});

test('an instruction at a breakpoint, or an undefined one, has not run', () => {
  const { mcu, runTo, scheduler } = machine('stop: nop\n.word 0x0102');
  const coverage = new Coverage(mcu);
  runTo('stop');
  expect(coverage.instructions().map(({ address }) => address)).toEqual([0x200]);
  scheduler.runFor('1ms');
  expect(coverage.instructions()).toEqual([0x200, 0x206].map((address) => ({ address, count: 1, taken: 0 })));
});
