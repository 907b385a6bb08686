export type { HostResult } from './driver';
export type { AcpiEc } from './ec';
export { PcHost, type PcHostOptions } from './host';
export type { CommandOptions, I8042, I8042Byte, StartUpOptions } from './i8042';
export type { StartUpStep } from './linux';
