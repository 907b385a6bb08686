export type { HostResult, WaitOptions } from './driver';
export type { AcpiEc } from './ec';
export { PcHost, type PcHostOptions } from './host';
export type { I8042, I8042Byte, StartUpOptions } from './i8042';
export type { StartUpStep } from './linux';
