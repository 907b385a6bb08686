import { expect, test } from 'vitest';
import { PATHS, Rig, STACK } from './test/rig';

const rig = new Rig();

test.each(PATHS)('on the %s path, an observer with no `instruction` hears of exceptions and returns', (path) => {
  const cpu = rig.start('trapa #0\nback: sleep\nhandler: nop\nrte\n.org 0x20\n.long handler', path);
  const heard: unknown[] = [];
  cpu.observer = {
    exception: (vector) => heard.push([vector, cpu.pc, cpu.states]),
    exceptionReturn: () => heard.push(['rte', cpu.pc, cpu.states]),
  };
  cpu.run(100);
  expect(heard).toEqual([
    [8, rig.at('handler'), 8],
    ['rte', rig.at('back'), 14],
  ]);
});

test.each([
  ['mov.w r0,@-sp\nmov.w @sp+,r0', 2],
  ['bsr 1f\nsleep\n1: rts', 4],
  ['stm.l er0-er2,@-sp\nldm.l @sp+,er0-er2', 12],
  ['sub.l #40,sp\nadd.l #40,sp', 40],
  ['subs #4,sp\nadds #4,sp', 4],
  ['trapa #0\nsleep\n1: rte\n.org 0x20\n.long 1b', 4],
])('lowestStack follows %j', (source, depth) => {
  for (const path of PATHS) {
    const cpu = rig.start(source.includes('sleep') ? source : `${source}\nsleep`, path);
    cpu.lowestStack = Infinity;
    cpu.run(100);
    expect([cpu.er[7], cpu.lowestStack]).toEqual([STACK, STACK - depth]);
  }
});
