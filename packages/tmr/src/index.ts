export type { TmrPair } from './pairs';
export { Tmr, type TmrOptions } from './tmr';
