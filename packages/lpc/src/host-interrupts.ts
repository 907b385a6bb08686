import { REGISTERS, type Registers } from './registers';

/** Every slot released, which the host reads as 1. */
export const RELEASED = 0xffff;

const { IRQ1E1, IRQ12E1, SMIE2, SMIE3A, SMIE3B } = REGISTERS.SIRQCR0.fields;

// The enable bits that belong to each OBF, with SIRQCR1 above SIRQCR0.
const CHANNEL1 = IRQ1E1.mask | IRQ12E1.mask;
const CHANNEL2 = SMIE2.mask | 0x0f00;
const CHANNEL3A = SMIE3A.mask | 0xf000;
const CHANNEL3B = SMIE3B.mask;
const SMI = SMIE2.mask | SMIE3A.mask | SMIE3B.mask;

/** The SERIRQ slot behind each of bits 0 to 6 of HISEL. Slot n carries IRQn, but slot 2 carries SMI. */
const SLOTS = [1, 12, 2, 6, 9, 10, 11];

/** Slots by a set of sources in the order of HISEL. */
const SLOTS_OF = Uint16Array.from({ length: 128 }, (_, sources) =>
  SLOTS.reduce((slots, slot, n) => slots | (((sources >> n) & 1) << slot), 0),
);

/** The enable bits whose OBF is 1. */
export function fullBuffers({ STR1, STR2, STR3 }: Registers): number {
  return STR1.OBF1 * CHANNEL1 + STR2.OBF2 * CHANNEL2 + STR3.OBF3A * CHANNEL3A + STR3.OBF3B * CHANNEL3B;
}

/** The enable bits that IEDIR frees from their OBF. */
function direct({ SIRQCR0 }: Registers): number {
  return SIRQCR0.IEDIR * (CHANNEL2 | CHANNEL3A | CHANNEL3B);
}

/** Clears the enable bits of the buffers that have just been emptied (manual figure 15.8). */
export function endRequests(reg: Registers, emptied: number): void {
  const ended = emptied & ~direct(reg);
  reg.SIRQCR0.value &= ~ended;
  reg.SIRQCR1.value &= ~(ended >> 8);
}

/** The slots in which an interrupt is requested. */
export function requestedSlots(reg: Registers, full: number): number {
  const enabled = (reg.SIRQCR0.value | (reg.SIRQCR1.value << 8)) & (full | direct(reg));
  const shared = ((enabled >> 8) | (enabled >> 12)) & 15;
  return SLOTS_OF[(enabled & CHANNEL1) | (enabled & SMI ? 4 : 0) | (shared << 3)];
}

/** The level of every slot: low for a request, unless HISEL inverts it. */
export function slotLevels({ HISEL }: Registers, requested: number): number {
  return RELEASED ^ requested ^ SLOTS_OF[HISEL.value & 0x7f];
}
