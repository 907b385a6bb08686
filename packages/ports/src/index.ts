export type { PortLayout } from './layout';
export { Ports, type PortsOptions } from './ports';
