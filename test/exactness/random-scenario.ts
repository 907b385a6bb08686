import { machine } from '../kit/machine';
import { timerFirmware } from '../kit/timer-firmware';
import type { Product } from './builds';
import { randomFirmware } from './firmware';
import { Random } from './random';
import { comparable, type Scenario, type TimedInput } from './run';

const STATES = 1.5e6;
/** Most have a state that is no whole number of nanoseconds. */
const CLOCKS = [10_000_000, 10_000_000, 8_000_000, 9_830_400, 7_372_800, 4_915_200, 6_000_000];

/** Pins that interrupt, clock, capture or wake, and pins that units drive. */
const INPUTS = 'P40 P42 P43 P45 P60 P62 P63 P64 P65 P66 P67 P85 P86 P90 P91 P92 P92 PA0 PB2 PF0 PF1'.split(' ');
const OUTPUTS = 'P10 P11 P20 P41 P44 P61 P84 PC0 PF2 PF7'.split(' ');

const PARTS = {
  host: { type: 'pc-host' },
  keyboard: { type: 'ps2-keyboard', clock: 'PA2', data: 'PA3', selfTest: '1ms' },
  sensor: { type: 'lm75', SCL: 'P52', SDA: 'P97' },
  master: { type: 'i2c-controller', SCL: 'P52', SDA: 'P97' },
  fan: { type: 'fan', PWM: 'P44', TACH: 'P62', inertia: '5ms', maxSpeed: 50_000 },
};

type Step = [target: string, action: string, ...args: unknown[]];

function inputsOf(random: Random, pins: string[], parts: string[], length: number): TimedInput[] {
  const has = (part: string): number => (parts.includes(part) ? 8 : 0);
  const set = (pin: string, level: unknown): Step => ['mcu', 'setPin', pin, String(level)];
  const pulse = (pin: string): Step[] => [set(pin, 0), set(pin, random.pick([1, 'z']))];
  const bursts = random.times(60, 200, () =>
    random.weighted<() => Step[]>([
      [60, () => random.times(1, 3, () => pulse(random.pick(INPUTS))).flat()],
      [20, () => [set(random.pick(pins), random.pick([0, 1, 'z', 'z']))]],
      [6, () => [set(`AN${random.below(6)}`, `${random.below(330) / 100}V`)]],
      [6, () => pulse('NMI')],
      [6, () => [['mcu', 'send', [random.below(256)]]]],
      [has('host'), () => [['host', 'out', random.pick([0x60, 0x62, 0x64, 0x66]), random.below(256)]]],
      [has('host'), () => [['host', 'in', random.pick([0x60, 0x62, 0x64, 0x66])]]],
      [has('keyboard'), () => [['keyboard', 'send', [random.below(256)]]]],
      [has('master'), () => [['master', 'write', random.pick([0, 0x48, random.below(0x78)]), [random.below(256)]]]],
    ])(),
  );
  // A reset also brings back firmware that has stopped for good.
  bursts.push(...random.times(0, 2, () => random.pick([pulse('RES'), [['mcu', 'reset'] satisfies Step]])));
  return bursts.flatMap((steps) => {
    let time = random.below(length);
    return steps.map(([target, action, ...args]) => ({ time: (time += random.size(50_000)), target, action, args }));
  });
}

/** The release makes the firmware, so that a seed means the same for good. */
export function randomScenario(release: Product, seed: number): Scenario & { source: string } {
  const random = new Random(seed);
  const chip = seed % 2 ? 'h8s2111b' : 'h8s2161b';
  const mode = seed % 3 ? 2 : 3;
  const clock = random.pick(CLOCKS);
  const mcu = new release.Mcu(chip === 'h8s2161b' ? comparable(release.CHIPS[chip]) : release.CHIPS[chip], { mode });
  const source = randomFirmware(mcu, random, seed % 7 === 0);
  const { segments } = release.assemble(source, { mode: mode === 3 ? 'normal' : 'advanced' });
  const parts = Object.fromEntries(Object.entries(PARTS).filter(() => random.oneIn(2)));
  const nets = random.times(0, 3, () => [random.pick(OUTPUTS), random.pick(INPUTS)]);
  const length = Math.round((STATES * 1e9) / clock);
  const pins = Object.keys(mcu.pins).filter((name) => /^P[1-8A-G]\d$/.test(name));
  return {
    seed,
    source,
    board: JSON.stringify({ chip, mode, clock, fill: random.below(256), parts, nets }),
    firmware: { mcu: { segments } },
    inputs: inputsOf(random, pins, Object.keys(parts), length),
    length,
  };
}

/** Firmware whose timers are seldom disturbed, so that they lend most of their interrupts to generated code. */
export function timerScenario(seed: number): Scenario {
  const random = new Random(seed);
  const chip = seed % 2 ? 'h8s2111b' : 'h8s2161b';
  const clock = random.pick(CLOCKS);
  const length = Math.round((STATES * 1e9) / clock);
  const segments = [{ address: 0, data: machine(timerFirmware(seed)).mcu.flash.bytes.slice(0, 0x4000) }];
  const inputs = random.times(20, 60, () => ({
    time: random.below(length),
    target: 'mcu',
    action: 'setPin',
    args: [random.pick(INPUTS), String(random.below(2))],
  }));
  return { seed, board: JSON.stringify({ chip, clock }), firmware: { mcu: { segments } }, inputs, length };
}
