export * from './control';
export * from './measure';
export { type Signal, signalsOf } from './signals';
export { recordVcd, VcdWriter } from './vcd';
