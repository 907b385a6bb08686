import { InputError, type Pin, Scheduler } from '@h8s/bus';
import { expect, test } from 'vitest';
import { Pwm } from './pwm';

function setUp() {
  const scheduler = new Scheduler({ hz: 10_000_000 });
  return { scheduler, pwm: new Pwm({ clock: scheduler.clock }) };
}

/** The widths of the high pulses that start and end within the next `states` states, and when they start. */
function pulses(scheduler: Scheduler, pin: Pin, states: number) {
  const seen: { start: number; width: number }[] = [];
  let start: number | undefined;
  const stop = pin.onChange((level) => {
    const { cycles } = scheduler.clock;
    if (level) start = cycles;
    else if (start !== undefined) seen.push({ start, width: cycles - start });
  });
  scheduler.advance(states);
  stop();
  return seen;
}

test('every PWDR is high for that many of 256 ticks, or low for them when inverted, as its duty says', () => {
  const { scheduler, pwm } = setUp();
  const { PW2, PW3 } = pwm.pins;
  pwm.write('PWDPRA', { OS3: 1 });
  pwm.write('PWSL', { PWCKE: 1 });
  scheduler.advance(1);
  for (let value = 0; value < 256; value++) {
    pwm.write('PWDR2', value);
    pwm.write('PWDR3', value);
    let [high, inverted] = [0, 0];
    for (let tick = 0; tick < 256; tick++, scheduler.advance(1)) {
      high += PW2.level;
      inverted += PW3.level;
    }
    expect([high, inverted, PW2.duty, PW3.duty]).toEqual([value, 256 - value, value / 256, 1 - value / 256]);
  }
});

test.each([
  [0x7f, 7, 15],
  [0x80, 8, 0],
  [0x81, 8, 1],
  [0x82, 8, 2],
])('PWDR = %i gives 16 pulses of %i ticks, %i of them with one added (figure 8.3)', (value, width, added) => {
  const { scheduler, pwm } = setUp();
  pwm.write('PWDR0', value);
  pwm.write('PWSL', { PWCKE: 1 });
  const widths = pulses(scheduler, pwm.pins.PW0, 256 + 12).map((pulse) => pulse.width);
  expect(widths.sort()).toEqual([...Array(16 - added).fill(width), ...Array(added).fill(width + 1)]);
});

test.each([2, 4, 8, 16, 256, 512, 1024, 4096].map((divider, code) => ({ divider, code })))(
  'PWCKC to PWCKA = $code select φ/$divider (table 8.2)',
  ({ divider, code }) => {
    const { scheduler, pwm } = setUp();
    pwm.write('PCSR', { PWCKC: code >> 2, PWCKB: (code >> 1) & 1, PWCKA: code & 1 });
    pwm.write('PWDR7', 1);
    pwm.write('PWSL', { PWCKE: 1, PWCKS: 1 });
    const [first, second] = pulses(scheduler, pwm.pins.PW7, 512 * divider);
    expect([first.width, second.start - first.start]).toEqual([divider, 256 * divider]);
  },
);

test('an hour that nobody watches needs no event', () => {
  const { scheduler, pwm } = setUp();
  pwm.write('PWDR0', 0x40);
  pwm.write('PWSL', { PWCKE: 1, PWCKS: 1 });
  expect([pwm.pins.PW0.duty, scheduler.nextEvent]).toEqual([0.25, Infinity]);
  scheduler.advance(36_000_000_007);
  expect(pwm.pins.PW0.level).toBe(1);
  scheduler.advance(1);
  expect(pwm.pins.PW0.level).toBe(0);
});

test.each(['module-stop', 'standby'] as const)('%s clears PWSL and PWDR, and keeps the rest', (kind) => {
  const { pwm } = setUp();
  const names = ['PWSL', 'PWDR5', 'PWDPRA', 'PWOERA', 'PCSR'] as const;
  for (const name of names) pwm.write(name, 0xff);
  expect(pwm.read('PWSL')).toBe(0xef);
  pwm.reset(kind);
  expect(names.map((name) => pwm.read(name))).toEqual([0x20, 0, 0xff, 0xff, 0xff]);
  expect([pwm.pins.PW5.level, pwm.pins.PW5.duty]).toEqual([1, undefined]);
});

test('16 channels have a second bank and no PWCKC', () => {
  const scheduler = new Scheduler();
  const pwm = new Pwm({ clock: scheduler.clock, channels: 16 });
  pwm.write('PCSR', 0x0a);
  pwm.write('PWDR15', 0x40);
  pwm.write('PWDPRB', { OS15: 1 });
  pwm.write('PWSL', { PWCKE: 1, PWCKS: 1 });
  expect(pulses(scheduler, pwm.pins.PW15, 64)).toEqual([{ start: 16, width: 48 }]);
  expect(['PWCKC' in pwm.registers.PCSR.fields, 'PWDR8' in setUp().pwm.registers]).toEqual([false, false]);
});

test('another number of channels is refused', () => {
  expect(() => new Pwm({ clock: new Scheduler().clock, channels: 12 as never })).toThrow(InputError);
});
