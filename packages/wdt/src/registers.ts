import { bit, bits, flag, register } from '@h8s/bus';
import { TCSR_RESET } from './assumptions';

const TITLE = 'Timer control/status register';
const FIELDS = { OVF: flag(7), WT_IT: bit(6), TME: bit(5), RST_NMI: bit(3), CKS: bits(2, 0) };
const PSS = bit(4);

export const WDT_0 = {
  TCSR: register(TITLE, FIELDS, { reset: TCSR_RESET, spare: PSS.mask }),
  TCNT: register('Timer counter', {}),
  PASSWORD: register('Password write to TCSR or TCNT', {}, { width: 16, access: 'write-only', byteWrites: 'ignored' }),
};

export const WDT_1 = { ...WDT_0, TCSR: register(TITLE, { ...FIELDS, PSS }, { reset: TCSR_RESET }) };

/** The upper byte of a write to PASSWORD that reaches each register (manual 11.6.1). */
export const PASSWORDS = { TCNT: 0x5a, TCSR: 0xa5 };
