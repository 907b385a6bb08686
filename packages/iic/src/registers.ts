import { bit, bits, flag, register } from '@h8s/bus';
import { PGCTL_BITS, SARX_RESET } from './assumptions';

export const REGISTERS = {
  ICCR: register(
    'I2C bus control register',
    {
      ICE: bit(7),
      IEIC: bit(6),
      MST: bit(5),
      TRS: bit(4),
      ACKE: bit(3),
      BBSY: bit(2),
      IRIC: flag(1),
      SCP: bit(0, 'write-only'),
    },
    { reset: 0x01 },
  ),
  ICSR: register('I2C bus status register', {
    ESTP: flag(7),
    STOP: flag(6),
    IRTR: flag(5),
    AASX: flag(4),
    AL: flag(3),
    AAS: flag(2),
    ADZ: flag(1),
    ACKB: bit(0),
  }),
  ICDR: register('I2C bus data register', {}, { clearedBy: 'power-on' }),
  SARX: register('Second slave address register', { SVAX: bits(7, 1), FSX: bit(0) }, { reset: SARX_RESET }),
  ICMR: register('I2C bus mode register', { MLS: bit(7), WAIT: bit(6), CKS: bits(5, 3), BC: bits(2, 0) }),
  SAR: register('Slave address register', { SVA: bits(7, 1), FS: bit(0) }),
  ICXR: register('I2C bus extended control register', {
    STOPIM: bit(7),
    HNDS: bit(6),
    ICDRF: bit(5, 'read-only'),
    ICDRE: bit(4, 'read-only'),
    ALIE: bit(3),
    ALSL: bit(2),
    FNC: bits(1, 0),
  }),
};

const CLR = bits(3, 0, 'write-only');
const { IIC1BS, IIC1AS, IIC0BS, IIC0AS } = PGCTL_BITS;

export const CONTROL_REGISTERS = {
  DDCSWR: register('DDC switch register', { CLR }, { reset: 0x0f, spare: 0xe0 }),
  PGCTL: register(
    'Port G control register',
    { IIC1BS: bit(IIC1BS), IIC1AS: bit(IIC1AS), IIC0BS: bit(IIC0BS), IIC0AS: bit(IIC0AS) },
    { spare: Object.values(PGCTL_BITS).reduce((rest, position) => rest & ~(1 << position), 0xff) },
  ),
};

export const CONTROL_REGISTERS_WITHOUT_PGCTL = {
  DDCSWR: register('DDC switch register', { SWE: bit(7), SW: bit(6), IE: bit(5), IF: bit(4), CLR }, { reset: 0x0f }),
};
