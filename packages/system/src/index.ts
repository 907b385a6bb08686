export type { OperatingMode, PowerMode } from './modes';
export { type ModuleOptions, System, type SystemOptions, type SystemState } from './system';
