import { bit, bits, flag, register } from '@h8s/bus';
import { SCMR_RESET, SETTINGS_CLEARED_BY as clearedBy } from './assumptions';

export const REGISTERS = {
  SMR: register(
    'Serial mode register',
    { CA: bit(7), CHR: bit(6), PE: bit(5), OE: bit(4), STOP: bit(3), MP: bit(2), CKS: bits(1, 0) },
    { clearedBy },
  ),
  BRR: register('Bit rate register', {}, { reset: 0xff, clearedBy }),
  SCR: register(
    'Serial control register',
    { TIE: bit(7), RIE: bit(6), TE: bit(5), RE: bit(4), MPIE: bit(3), TEIE: bit(2), CKE1: bit(1), CKE0: bit(0) },
    { clearedBy },
  ),
  TDR: register('Transmit data register', {}, { reset: 0xff, clearedBy: 'module-stop' }),
  SSR: register(
    'Serial status register',
    {
      TDRE: flag(7),
      RDRF: flag(6),
      ORER: flag(5),
      FER: flag(4),
      PER: flag(3),
      TEND: bit(2, 'read-only'),
      MPB: bit(1, 'read-only'),
      MPBT: bit(0),
    },
    { reset: 0x84, clearedBy: 'module-stop' },
  ),
  RDR: register('Receive data register', {}, { access: 'read-only', clearedBy: 'module-stop' }),
  SCMR: register(
    'Serial interface mode register',
    { SDIR: bit(3), SINV: bit(2), SMIF: bit(0) },
    { reset: SCMR_RESET, clearedBy },
  ),
};

const { ORER, FER, PER } = REGISTERS.SSR.fields;

/** The receive error flags of SSR. */
export const ERRORS = ORER.mask | FER.mask | PER.mask;
