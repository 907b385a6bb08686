import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Pin, PinBank } from './index';

test('a bank leaves each pin as if all had been set one by one, whoever else has changed them', () => {
  const nibble = fc.nat(15);
  const step = fc.tuple(nibble, nibble, nibble, nibble, fc.option(fc.nat(3), { freq: 2 }));
  const run = (steps: [number, number, number, number, number | null][]): void => {
    const bank = new PinBank(4);
    const plain = bank.pins.map(() => new Pin());
    for (const [driven, data, pulled, mask, meddled] of steps) {
      if (meddled !== null) for (const pins of [bank.pins, plain]) pins[meddled].driveVolts(0.5);
      bank.set(driven, data, pulled, mask);
      plain.forEach((pin, n) => {
        if (!((mask >> n) & 1)) return;
        pin.drive((driven >> n) & 1 ? (((data >> n) & 1) as 0 | 1) : null);
        pin.pull((pulled >> n) & 1 ? 'up' : 'none');
      });
      expect(bank.pins.map((pin) => pin.save())).toEqual(plain.map((pin) => pin.save()));
      expect(bank.levels(15)).toBe(plain.reduce((levels, pin, n) => levels | (pin.level << n), 0));
    }
  };
  fc.assert(fc.property(fc.array(step), run), { seed: 1 });
});

test('a bank promises nothing of an unwatched lazy output, and says once when a promise is broken', () => {
  let broken = 0;
  const bank = new PinBank(3, () => broken++);
  const [outside, lazy] = [new Pin(), new Pin({ sync: () => {} })];
  outside.connect(bank.pins[0]);
  lazy.connect(bank.pins[1]);
  bank.pins[2].onChange(() => {});
  expect([bank.promise(0b010), bank.promise(0b001), broken]).toEqual([undefined, 0b011, 0]);
  outside.drive(0);
  outside.drive(1);
  expect(broken).toBe(1);
});
