import type { ChipDescription } from './description';

/** The CPU with 16 MB of one-state RAM and nothing else. */
export const bare: ChipDescription = {
  name: 'bare',
  title: 'bare machine',
  hz: { min: 1000, max: 90e6 },
  ram: 'everywhere',
  ports: [],
  units: {},
  registers: [],
  vectors: [],
};
