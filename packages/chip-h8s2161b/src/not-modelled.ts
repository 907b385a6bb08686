import { bit, bits, register, type RegisterDeclarations } from '@h8s/bus';
import { rows } from '@h8s/chip-h8s2111b/family';
import { type Condition, type RegisterRow, Storage, type UnitDescription } from '@h8s/mcu';
import { PWMX_SELECT, RESET_VALUES, XBS_SELECT } from './assumptions';

function storage(
  stop: number | undefined,
  title: string,
  names: string,
  more: RegisterDeclarations = {},
): UnitDescription {
  const plain = names
    .split(' ')
    .map((name) => [name, register(`${title} register ${name}`, {}, { reset: RESET_VALUES[name] })]);
  return {
    stop,
    create: (context) => new Storage(context, { ...(Object.fromEntries(plain) as RegisterDeclarations), ...more }),
  };
}

const DACR = register(
  'PWMX control register',
  { TEST: bit(7), PWME: bit(6), OEB: bit(3), OEA: bit(2), OS: bit(1), CKS: bit(0) },
  { reset: RESET_VALUES.PWMX_DACR },
);

const DADRBL = register(
  'PWMX register DADRBL',
  { DA: bits(7, 2), CFS: bit(1), REGS: bit(0) },
  { reset: RESET_VALUES.DADRBL },
);

/** Blocks whose registers are only storage. */
export const UNITS: Record<string, UnitDescription> = {
  dtc: storage(undefined, 'DTC', 'DTCERA DTCERB DTCERC DTCERD DTCERE DTVECR'),
  pwmx: storage(11, 'PWMX', 'DADRAH DADRAL DADRBH DACNTH', { DACR, DADRBL }),
  xbs: storage(2, 'ISA host port', 'HICR HICR2 IDR1 ODR1 STR1 IDR2 ODR2 STR2 IDR3 ODR3 STR3 IDR4 ODR4 STR4'),
  timerConnection: storage(8, 'Timer connection', 'TCONRO SEDGR'),
  comparator: storage(undefined, 'IrDA and comparator', 'KBCOMP'),
};

const DATA = `${PWMX_SELECT} & pwmx.DADRBL.REGS=0`;
const CONTROL = `${PWMX_SELECT} & pwmx.DADRBL.REGS=1`;

export const REGISTERS: readonly RegisterRow[] = [
  ...rows(0xfe80, 'xbs', 'HICR2 IDR3 ODR3 STR3 IDR4 ODR4 STR4', { suffix: '_XBS' }),
  [0xfee4, 'comparator.KBCOMP'],
  ...rows(0xfeee, 'dtc', 'DTCERA DTCERB DTCERC DTCERD DTCERE DTVECR'),
  ...rows(0xffa0, 'pwmx', 'DADRAH DADRAL - - - - DADRBH', { when: DATA }),
  [0xffa0, 'pwmx.DACR', { name: 'DACR_PWMX', when: CONTROL }],
  [0xffa6, 'pwmx.DACNTH', { when: CONTROL }],
  // REGS is bit 0 of both DADRBL and DACNTL, so one latch serves the address.
  [0xffa7, 'pwmx.DADRBL', { when: PWMX_SELECT }],
  ...rows(0xfff0, 'xbs', 'HICR - - - IDR1 ODR1 STR1 - - - - - IDR2 ODR2 STR2', { suffix: '_XBS', when: XBS_SELECT }),
  ...rows(0xfffd, 'timerConnection', 'TCONRO - SEDGR', { when: 'system.SYSCR.HIE=0' }),
];

const anyOf = (unit: string, names: string): Condition =>
  names
    .split(' ')
    .map((name) => `${unit}.${name}!=0`)
    .join(' | ');

/** When each block counts as enabled. */
export const NOT_MODELLED: Record<string, Condition> = {
  'the DTC': anyOf('dtc', 'DTCERA DTCERB DTCERC DTCERD DTCERE DTVECR'),
  'the 14-bit PWM': anyOf('pwmx', 'DACR.PWME DACR.OEA DACR.OEB'),
  'the ISA host port': 'system.SYSCR2.HI12E=1',
  'the timer connection': `${anyOf('timerConnection', 'TCONRO')} | ${anyOf('tmrYX', 'TCONRI.SCONE TCONRI.SIMOD')}`,
  'the IIC_0 format switch': anyOf('iic', 'DDCSWR.SWE DDCSWR.SW'),
  'the external bus': 'system.MDCR.EXPE=1',
  'IrDA or the comparator inputs': anyOf('comparator', 'KBCOMP'),
};
