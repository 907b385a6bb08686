export { Lpc, type LpcCycle } from './lpc';
