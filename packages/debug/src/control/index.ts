export { Debugger, type DebuggerOptions, type StepOptions, type Stop } from './debugger';
export type { SymbolSource } from './names';
export type { Moment, TimedInput } from './tape';
export type { Task } from './task';
export type { BreakCondition, BreakOn, Breakpoint, DataAccess, WatchKind } from './triggers';
export type { Frame } from './unwind';
export { recordInputs } from './record';
export { type InputRecord, MAX_RECORD_BYTES, readInputRecord } from './record-format';
export { checkInputRecord, Replay } from './replay';
