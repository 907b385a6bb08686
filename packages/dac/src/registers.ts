import { bit, register } from '@h8s/bus';
import { DACR_RESET } from './assumptions';

export const REGISTERS = {
  DADR0: register('D/A data register 0', {}),
  DADR1: register('D/A data register 1', {}),
  DACR: register('D/A control register', { DAOE1: bit(7), DAOE0: bit(6), DAE: bit(5) }, { reset: DACR_RESET }),
};
