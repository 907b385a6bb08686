// Written by `pnpm handlers` from isa/meaning.ts. Do not edit it.

import type { Entry, Handler, Status } from './code-cache';
import type { Core } from './core';

export function conditionHolds(words: Int32Array, code: number): boolean {
  switch (code) {
    case 2: {
      const v0 = words[0xc];
      const v1 = words[0xa];
      return (v0 | (v1 === 0 ? 1 : 0)) === 0;
    }
    case 3: {
      const v0 = words[0xc];
      const v1 = words[0xa];
      return (v0 | (v1 === 0 ? 1 : 0)) !== 0;
    }
    case 4: {
      const v0 = words[0xc];
      return v0 === 0;
    }
    case 5: {
      const v0 = words[0xc];
      return v0 !== 0;
    }
    case 6: {
      const v0 = words[0xa];
      return (v0 === 0 ? 1 : 0) === 0;
    }
    case 7: {
      const v0 = words[0xa];
      return v0 === 0;
    }
    case 8: {
      const v0 = words[0xb];
      return (v0 < 0 ? 1 : 0) === 0;
    }
    case 9: {
      const v0 = words[0xb];
      return v0 < 0;
    }
    case 10: {
      const v0 = words[9];
      return (v0 < 0 ? 1 : 0) === 0;
    }
    case 11: {
      const v0 = words[9];
      return v0 < 0;
    }
    case 12: {
      const v0 = words[9];
      const v1 = words[0xb];
      return ((v0 ^ v1) < 0 ? 1 : 0) === 0;
    }
    case 13: {
      const v0 = words[9];
      const v1 = words[0xb];
      return (v0 ^ v1) < 0;
    }
    case 14: {
      const v0 = words[9];
      const v1 = words[0xb];
      const v2 = words[0xa];
      return (((v0 ^ v1) < 0 ? 1 : 0) | (v2 === 0 ? 1 : 0)) === 0;
    }
    case 15: {
      const v0 = words[9];
      const v1 = words[0xb];
      const v2 = words[0xa];
      return (((v0 ^ v1) < 0 ? 1 : 0) | (v2 === 0 ? 1 : 0)) !== 0;
    }
    default:
      return code === 0;
  }
}

/** The case of the inner loop for each shape that has one. */
export const INLINE: Readonly<Record<string, number | undefined>> = {
  mov_reg: 1,
  mov_reg_reg: 2,
  add_reg: 3,
  add_reg_reg: 4,
  cmp_reg: 5,
  cmp_reg_reg: 6,
  sub_reg: 7,
  sub_reg_reg: 8,
  or_reg: 9,
  or_reg_reg: 10,
  xor_reg: 11,
  xor_reg_reg: 12,
  and_reg: 13,
  and_reg_reg: 14,
  addx_reg: 15,
  addx_reg_reg: 16,
  adds_reg: 17,
  inc_reg: 18,
  daa_reg: 19,
  subx_reg: 20,
  subx_reg_reg: 21,
  subs_reg: 22,
  dec_reg: 23,
  das_reg: 24,
  not_reg: 25,
  extu_reg: 26,
  neg_reg: 27,
  exts_reg: 28,
  mulxu_b_reg_reg: 29,
  mulxu_w_reg_reg: 29,
  mulxs_b_reg_reg: 30,
  mulxs_w_reg_reg: 30,
  shll_reg: 31,
  shal_reg: 32,
  shlr_reg: 33,
  shar_reg: 34,
  rotxl_reg: 35,
  rotl_reg: 36,
  rotxr_reg: 37,
  rotr_reg: 38,
  bset_reg: 39,
  bset_reg_reg: 40,
  bnot_reg: 41,
  bnot_reg_reg: 42,
  bclr_reg: 43,
  bclr_reg_reg: 44,
  btst_reg: 45,
  btst_reg_reg: 46,
  bor_reg: 47,
  bior_reg: 48,
  bxor_reg: 49,
  bixor_reg: 50,
  band_reg: 51,
  biand_reg: 52,
  bld_reg: 53,
  bild_reg: 54,
  bst_reg: 55,
  bist_reg: 56,
  bra_mem: 57,
  bra_mem_far: 57,
  brn_mem: 58,
  brn_mem_far: 58,
  bhi_mem: 59,
  bhi_mem_far: 59,
  bls_mem: 60,
  bls_mem_far: 60,
  bcc_mem: 61,
  bcc_mem_far: 61,
  bcs_mem: 62,
  bcs_mem_far: 62,
  bne_mem: 63,
  bne_mem_far: 63,
  beq_mem: 64,
  beq_mem_far: 64,
  bvc_mem: 65,
  bvc_mem_far: 65,
  bvs_mem: 66,
  bvs_mem_far: 66,
  bpl_mem: 67,
  bpl_mem_far: 67,
  bmi_mem: 68,
  bmi_mem_far: 68,
  bge_mem: 69,
  bge_mem_far: 69,
  blt_mem: 70,
  blt_mem_far: 70,
  bgt_mem: 71,
  bgt_mem_far: 71,
  ble_mem: 72,
  ble_mem_far: 72,
  nop: 58,
  stc_ccr_reg: 73,
};

/** Makes the inner loop, which runs `first` and then the entries whose status is no worse than `worst`, until `core.end`. */
export function createLoop(core: Core, execute: Handler): (first: Entry, worst: Status) => void {
  const { words, memory } = core;
  return (first, worst) => {
    let e = first;
    let { ticks, executed } = core;
    let fetched: boolean;
    do {
      fetched = e.inline === 0;
      if (fetched) {
        core.pc = e.address;
        core.ticks = ticks;
        core.executed = executed;
        e = execute(e);
        ({ ticks, executed } = core);
        continue;
      }
      ticks += e.inlineStates;
      executed++;
      switch (e.inline) {
        case 1: {
          const v0 = e.immediate << e.pad;
          words[9] = v0;
          words[0xa] = v0;
          words[0xb] = 0;
          const v1 = words[e.d];
          const v2 = v1 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v2 | ((v0 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 2: {
          const v0 = words[e.s];
          const v1 = (v0 << e.sShift) & (-1 << e.pad);
          words[9] = v1;
          words[0xa] = v1;
          words[0xb] = 0;
          const v2 = words[e.d];
          const v3 = v2 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v3 | ((v1 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 3: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (v2 + v0) | 0;
          words[9] = v3;
          words[0xa] = v3;
          words[0xb] = (v3 ^ v2) & (v3 ^ v0);
          words[0xc] = v3 >>> 0 < v0 >>> 0 ? 1 : 0;
          words[0xd] = v2 ^ v0 ^ v3;
          const v4 = words[e.d];
          const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 4: {
          const v0 = words[e.s];
          const v1 = (v0 << e.sShift) & (-1 << e.pad);
          const v2 = words[e.d];
          const v3 = (v2 << e.dShift) & (-1 << e.pad);
          const v4 = (v3 + v1) | 0;
          words[9] = v4;
          words[0xa] = v4;
          words[0xb] = (v4 ^ v3) & (v4 ^ v1);
          words[0xc] = v4 >>> 0 < v1 >>> 0 ? 1 : 0;
          words[0xd] = v3 ^ v1 ^ v4;
          const v5 = words[e.d];
          const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 5: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (v2 - v0) | 0;
          words[9] = v3;
          words[0xa] = v3;
          words[0xb] = (v2 ^ v0) & (v2 ^ v3);
          words[0xc] = v2 >>> 0 < v0 >>> 0 ? 1 : 0;
          words[0xd] = v2 ^ v0 ^ v3;
          e = e.next;
          break;
        }
        case 6: {
          const v0 = words[e.s];
          const v1 = (v0 << e.sShift) & (-1 << e.pad);
          const v2 = words[e.d];
          const v3 = (v2 << e.dShift) & (-1 << e.pad);
          const v4 = (v3 - v1) | 0;
          words[9] = v4;
          words[0xa] = v4;
          words[0xb] = (v3 ^ v1) & (v3 ^ v4);
          words[0xc] = v3 >>> 0 < v1 >>> 0 ? 1 : 0;
          words[0xd] = v3 ^ v1 ^ v4;
          e = e.next;
          break;
        }
        case 7: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (v2 - v0) | 0;
          words[9] = v3;
          words[0xa] = v3;
          words[0xb] = (v2 ^ v0) & (v2 ^ v3);
          words[0xc] = v2 >>> 0 < v0 >>> 0 ? 1 : 0;
          words[0xd] = v2 ^ v0 ^ v3;
          const v4 = words[e.d];
          const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 8: {
          const v0 = words[e.s];
          const v1 = (v0 << e.sShift) & (-1 << e.pad);
          const v2 = words[e.d];
          const v3 = (v2 << e.dShift) & (-1 << e.pad);
          const v4 = (v3 - v1) | 0;
          words[9] = v4;
          words[0xa] = v4;
          words[0xb] = (v3 ^ v1) & (v3 ^ v4);
          words[0xc] = v3 >>> 0 < v1 >>> 0 ? 1 : 0;
          words[0xd] = v3 ^ v1 ^ v4;
          const v5 = words[e.d];
          const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 9: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = v2 | v0;
          words[9] = v3;
          words[0xa] = v3;
          words[0xb] = 0;
          const v4 = words[e.d];
          const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 10: {
          const v0 = words[e.s];
          const v1 = (v0 << e.sShift) & (-1 << e.pad);
          const v2 = words[e.d];
          const v3 = (v2 << e.dShift) & (-1 << e.pad);
          const v4 = v3 | v1;
          words[9] = v4;
          words[0xa] = v4;
          words[0xb] = 0;
          const v5 = words[e.d];
          const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 11: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = v2 ^ v0;
          words[9] = v3;
          words[0xa] = v3;
          words[0xb] = 0;
          const v4 = words[e.d];
          const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 12: {
          const v0 = words[e.s];
          const v1 = (v0 << e.sShift) & (-1 << e.pad);
          const v2 = words[e.d];
          const v3 = (v2 << e.dShift) & (-1 << e.pad);
          const v4 = v3 ^ v1;
          words[9] = v4;
          words[0xa] = v4;
          words[0xb] = 0;
          const v5 = words[e.d];
          const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 13: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = v2 & v0;
          words[9] = v3;
          words[0xa] = v3;
          words[0xb] = 0;
          const v4 = words[e.d];
          const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 14: {
          const v0 = words[e.s];
          const v1 = (v0 << e.sShift) & (-1 << e.pad);
          const v2 = words[e.d];
          const v3 = (v2 << e.dShift) & (-1 << e.pad);
          const v4 = v3 & v1;
          words[9] = v4;
          words[0xa] = v4;
          words[0xb] = 0;
          const v5 = words[e.d];
          const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 15: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = words[0xa];
          const v4 = words[0xc];
          const v5 = (((v2 + v0) | 0) + (v4 << 0x18)) | 0;
          const v6 = (v2 & v0) | ((v2 | v0) & (v5 ^ -1));
          words[9] = v5;
          words[0xa] = v5;
          words[0xb] = v6 ^ (v6 << 1);
          words[0xa] = v3 | v5;
          words[0xc] = (v6 >>> 0x1f) | 0;
          words[0xd] = v6 << 1;
          const v7 = words[e.d];
          const v8 = v7 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v8 | ((v5 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 16: {
          const v0 = words[e.s];
          const v1 = (v0 << e.sShift) & (-1 << e.pad);
          const v2 = words[e.d];
          const v3 = (v2 << e.dShift) & (-1 << e.pad);
          const v4 = words[0xa];
          const v5 = words[0xc];
          const v6 = (((v3 + v1) | 0) + (v5 << 0x18)) | 0;
          const v7 = (v3 & v1) | ((v3 | v1) & (v6 ^ -1));
          words[9] = v6;
          words[0xa] = v6;
          words[0xb] = v7 ^ (v7 << 1);
          words[0xa] = v4 | v6;
          words[0xc] = (v7 >>> 0x1f) | 0;
          words[0xd] = v7 << 1;
          const v8 = words[e.d];
          const v9 = v8 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v9 | ((v6 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 17: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (v2 + v0) | 0;
          const v4 = words[e.d];
          const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 18: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (v2 + v0) | 0;
          words[9] = v3;
          words[0xa] = v3;
          words[0xb] = (v3 ^ v2) & (v3 ^ v0);
          const v4 = words[e.d];
          const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 19: {
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = words[0xd];
          const v4 = words[0xc];
          const v5 = v4 | (-1728053248 >>> 0 < v2 >>> 0 ? 1 : 0);
          const v6 = words[0xb];
          words[0xc] = v5;
          const v7 =
            (v2 +
              ((((v3 & 0x10000000) | (0x9000000 >>> 0 < (v2 & 0xf000000) >>> 0 ? 1 : 0)) !== 0 ? 0x6000000 : 0) |
                (v5 !== 0 ? 0x60000000 : 0))) |
            0;
          words[9] = v7;
          words[0xa] = v7;
          words[0xb] = v6;
          const v8 = words[e.d];
          const v9 = v8 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v9 | ((v7 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 20: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = words[0xa];
          const v4 = v2 ^ -16777216;
          const v5 = words[0xc];
          const v6 = (((v4 + v0) | 0) + (v5 << 0x18)) | 0;
          const v7 = (v4 & v0) | ((v4 | v0) & (v6 ^ -1));
          const v8 = v6 ^ -16777216;
          words[9] = v8;
          words[0xa] = v8;
          words[0xb] = v7 ^ (v7 << 1);
          words[0xa] = v3 | v8;
          words[0xc] = (v7 >>> 0x1f) | 0;
          words[0xd] = v7 << 1;
          const v9 = words[e.d];
          const v10 = v9 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v10 | ((v8 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 21: {
          const v0 = words[e.s];
          const v1 = (v0 << e.sShift) & (-1 << e.pad);
          const v2 = words[e.d];
          const v3 = (v2 << e.dShift) & (-1 << e.pad);
          const v4 = words[0xa];
          const v5 = v3 ^ -16777216;
          const v6 = words[0xc];
          const v7 = (((v5 + v1) | 0) + (v6 << 0x18)) | 0;
          const v8 = (v5 & v1) | ((v5 | v1) & (v7 ^ -1));
          const v9 = v7 ^ -16777216;
          words[9] = v9;
          words[0xa] = v9;
          words[0xb] = v8 ^ (v8 << 1);
          words[0xa] = v4 | v9;
          words[0xc] = (v8 >>> 0x1f) | 0;
          words[0xd] = v8 << 1;
          const v10 = words[e.d];
          const v11 = v10 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v11 | ((v9 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 22: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (v2 - v0) | 0;
          const v4 = words[e.d];
          const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 23: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (v2 - v0) | 0;
          words[9] = v3;
          words[0xa] = v3;
          words[0xb] = (v2 ^ v0) & (v2 ^ v3);
          const v4 = words[e.d];
          const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 24: {
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = words[0xd];
          const v4 = words[0xc];
          const v5 = words[0xb];
          words[0xc] = v4;
          const v6 = (v2 - (((v3 & 0x10000000) !== 0 ? 0x6000000 : 0) | (v4 !== 0 ? 0x60000000 : 0))) | 0;
          words[9] = v6;
          words[0xa] = v6;
          words[0xb] = v5;
          const v7 = words[e.d];
          const v8 = v7 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v8 | ((v6 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 25: {
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = v2 ^ (-1 << e.pad);
          words[9] = v3;
          words[0xa] = v3;
          words[0xb] = 0;
          const v4 = words[e.d];
          const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 26: {
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = ((v2 << ((((0x20 - e.pad) | 0) >>> 1) | 0)) >>> ((((0x20 - e.pad) | 0) >>> 1) | 0)) | 0;
          words[9] = v3;
          words[0xa] = v3;
          words[0xb] = 0;
          const v4 = words[e.d];
          const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 27: {
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (0 - v2) | 0;
          words[9] = v3;
          words[0xa] = v3;
          words[0xb] = v2 & v3;
          words[0xc] = 0 >>> 0 < v2 >>> 0 ? 1 : 0;
          words[0xd] = v2 ^ v3;
          const v4 = words[e.d];
          const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 28: {
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (v2 << ((((0x20 - e.pad) | 0) >>> 1) | 0)) >> ((((0x20 - e.pad) | 0) >>> 1) | 0);
          words[9] = v3;
          words[0xa] = v3;
          words[0xb] = 0;
          const v4 = words[e.d];
          const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 29: {
          const v0 = words[e.s];
          const v1 = (v0 << e.sShift) & (-1 << ((((e.pad >>> 1) | 0) + 0x10) | 0));
          const v2 = words[e.d];
          const v3 = (v2 << e.dShift) & (-1 << e.pad);
          const v4 =
            (Math.imul(
              ((v3 << ((((0x20 - e.pad) | 0) >>> 1) | 0)) >>> ((0x20 - ((((0x20 - e.pad) | 0) >>> 1) | 0)) | 0)) | 0,
              (v1 >>> ((0x20 - ((((0x20 - e.pad) | 0) >>> 1) | 0)) | 0)) | 0,
            ) |
              0) <<
            e.pad;
          const v5 = words[e.d];
          const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 30: {
          const v0 = words[e.s];
          const v1 = (v0 << e.sShift) & (-1 << ((((e.pad >>> 1) | 0) + 0x10) | 0));
          const v2 = words[e.d];
          const v3 = (v2 << e.dShift) & (-1 << e.pad);
          const v4 =
            (Math.imul(
              (v3 << ((((0x20 - e.pad) | 0) >>> 1) | 0)) >> ((0x20 - ((((0x20 - e.pad) | 0) >>> 1) | 0)) | 0),
              v1 >> ((0x20 - ((((0x20 - e.pad) | 0) >>> 1) | 0)) | 0),
            ) |
              0) <<
            e.pad;
          words[9] = v4;
          words[0xa] = v4;
          const v5 = words[e.d];
          const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 31: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (v0 >>> e.pad) | 0;
          words[0xc] = ((v2 << ((v3 - 1) | 0)) >>> 0x1f) | 0;
          const v5 = (v2 << v3) & (-1 << e.pad);
          words[9] = v5;
          words[0xa] = v5;
          words[0xb] = 0;
          const v6 = words[e.d];
          const v7 = v6 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v7 | ((v5 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 32: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (v0 >>> e.pad) | 0;
          words[0xc] = ((v2 << ((v3 - 1) | 0)) >>> 0x1f) | 0;
          const v5 = (v2 << v3) & (-1 << e.pad);
          words[9] = v5;
          words[0xa] = v5;
          words[0xb] = (v2 ^ (v2 << ((v3 - 1) | 0))) | (v2 ^ v5);
          const v6 = words[e.d];
          const v7 = v6 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v7 | ((v5 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 33: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (v0 >>> e.pad) | 0;
          const v4 = (((0x20 - e.pad) | 0) - v3) | 0;
          words[0xc] = ((v2 << v4) >>> 0x1f) | 0;
          const v5 = ((v2 >>> v3) | 0) & (-1 << e.pad);
          words[9] = v5;
          words[0xa] = v5;
          words[0xb] = 0;
          const v6 = words[e.d];
          const v7 = v6 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v7 | ((v5 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 34: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (v0 >>> e.pad) | 0;
          const v4 = (((0x20 - e.pad) | 0) - v3) | 0;
          words[0xc] = ((v2 << v4) >>> 0x1f) | 0;
          const v5 = (v2 >> v3) & (-1 << e.pad);
          words[9] = v5;
          words[0xa] = v5;
          words[0xb] = 0;
          const v6 = words[e.d];
          const v7 = v6 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v7 | ((v5 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 35: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (v0 >>> e.pad) | 0;
          const v4 = (((0x20 - e.pad) | 0) - v3) | 0;
          const v5 = words[0xc];
          words[0xc] = ((v2 << ((v3 - 1) | 0)) >>> 0x1f) | 0;
          const v6 = ((v2 << v3) | ((((v5 << 0x1f) | ((v2 >>> 1) | 0)) >>> v4) | 0)) & (-1 << e.pad);
          words[9] = v6;
          words[0xa] = v6;
          words[0xb] = 0;
          const v7 = words[e.d];
          const v8 = v7 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v8 | ((v6 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 36: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (v0 >>> e.pad) | 0;
          const v4 = (((0x20 - e.pad) | 0) - v3) | 0;
          words[0xc] = ((v2 << ((v3 - 1) | 0)) >>> 0x1f) | 0;
          const v5 = ((v2 << v3) | ((v2 >>> v4) | 0)) & (-1 << e.pad);
          words[9] = v5;
          words[0xa] = v5;
          words[0xb] = 0;
          const v6 = words[e.d];
          const v7 = v6 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v7 | ((v5 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 37: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (v0 >>> e.pad) | 0;
          const v4 = (((0x20 - e.pad) | 0) - v3) | 0;
          const v5 = words[0xc];
          words[0xc] = ((v2 << v4) >>> 0x1f) | 0;
          const v6 = ((v2 >>> v3) | 0 | (v5 << ((0x20 - v3) | 0)) | ((v2 << v4) << 1)) & (-1 << e.pad);
          words[9] = v6;
          words[0xa] = v6;
          words[0xb] = 0;
          const v7 = words[e.d];
          const v8 = v7 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v8 | ((v6 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 38: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = (v0 >>> e.pad) | 0;
          const v4 = (((0x20 - e.pad) | 0) - v3) | 0;
          words[0xc] = ((v2 << v4) >>> 0x1f) | 0;
          const v5 = ((v2 >>> v3) | 0 | (v2 << v4)) & (-1 << e.pad);
          words[9] = v5;
          words[0xa] = v5;
          words[0xb] = 0;
          const v6 = words[e.d];
          const v7 = v6 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v7 | ((v5 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 39: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = v2 | (1 << (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0));
          const v4 = words[e.d];
          const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 40: {
          const v0 = words[e.s];
          const v1 = (v0 << e.sShift) & (-1 << e.pad);
          const v2 = words[e.d];
          const v3 = (v2 << e.dShift) & (-1 << e.pad);
          const v4 = v3 | (1 << (((((v1 >>> 0x18) | 0) & 7) + 0x18) | 0));
          const v5 = words[e.d];
          const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 41: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = v2 ^ (1 << (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0));
          const v4 = words[e.d];
          const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 42: {
          const v0 = words[e.s];
          const v1 = (v0 << e.sShift) & (-1 << e.pad);
          const v2 = words[e.d];
          const v3 = (v2 << e.dShift) & (-1 << e.pad);
          const v4 = v3 ^ (1 << (((((v1 >>> 0x18) | 0) & 7) + 0x18) | 0));
          const v5 = words[e.d];
          const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 43: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 =
            (v2 & ((1 << (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) ^ -1)) |
            (0 << (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0));
          const v4 = words[e.d];
          const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 44: {
          const v0 = words[e.s];
          const v1 = (v0 << e.sShift) & (-1 << e.pad);
          const v2 = words[e.d];
          const v3 = (v2 << e.dShift) & (-1 << e.pad);
          const v4 =
            (v3 & ((1 << (((((v1 >>> 0x18) | 0) & 7) + 0x18) | 0)) ^ -1)) |
            (0 << (((((v1 >>> 0x18) | 0) & 7) + 0x18) | 0));
          const v5 = words[e.d];
          const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 45: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          words[0xa] = ((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1;
          e = e.next;
          break;
        }
        case 46: {
          const v0 = words[e.s];
          const v1 = (v0 << e.sShift) & (-1 << e.pad);
          const v2 = words[e.d];
          const v3 = (v2 << e.dShift) & (-1 << e.pad);
          words[0xa] = ((v3 >>> (((((v1 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1;
          e = e.next;
          break;
        }
        case 47: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = words[0xc];
          words[0xc] = v3 | (((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1);
          e = e.next;
          break;
        }
        case 48: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = words[0xc];
          words[0xc] = v3 | ((((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1) ^ 1);
          e = e.next;
          break;
        }
        case 49: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = words[0xc];
          words[0xc] = v3 ^ (((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1);
          e = e.next;
          break;
        }
        case 50: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = words[0xc];
          words[0xc] = v3 ^ ((((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1) ^ 1);
          e = e.next;
          break;
        }
        case 51: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = words[0xc];
          words[0xc] = v3 & (((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1);
          e = e.next;
          break;
        }
        case 52: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = words[0xc];
          words[0xc] = v3 & ((((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1) ^ 1);
          e = e.next;
          break;
        }
        case 53: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          words[0xc] = ((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1;
          e = e.next;
          break;
        }
        case 54: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          words[0xc] = (((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1) ^ 1;
          e = e.next;
          break;
        }
        case 55: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = words[0xc];
          const v4 =
            (v2 & ((1 << (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) ^ -1)) |
            (v3 << (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0));
          const v5 = words[e.d];
          const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 56: {
          const v0 = e.immediate << e.pad;
          const v1 = words[e.d];
          const v2 = (v1 << e.dShift) & (-1 << e.pad);
          const v3 = words[0xc];
          const v4 =
            (v2 & ((1 << (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) ^ -1)) |
            ((v3 ^ 1) << (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0));
          const v5 = words[e.d];
          const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
        case 57: {
          e = e.target;
          break;
        }
        case 58: {
          e = e.next;
          break;
        }
        case 59: {
          const v2 = words[0xc];
          const v3 = words[0xa];
          e = (v2 | (v3 === 0 ? 1 : 0)) === 0 ? e.target : e.next;
          break;
        }
        case 60: {
          const v2 = words[0xc];
          const v3 = words[0xa];
          e = (v2 | (v3 === 0 ? 1 : 0)) !== 0 ? e.target : e.next;
          break;
        }
        case 61: {
          const v2 = words[0xc];
          e = v2 === 0 ? e.target : e.next;
          break;
        }
        case 62: {
          const v2 = words[0xc];
          e = v2 !== 0 ? e.target : e.next;
          break;
        }
        case 63: {
          const v2 = words[0xa];
          e = (v2 === 0 ? 1 : 0) === 0 ? e.target : e.next;
          break;
        }
        case 64: {
          const v2 = words[0xa];
          e = v2 === 0 ? e.target : e.next;
          break;
        }
        case 65: {
          const v2 = words[0xb];
          e = (v2 < 0 ? 1 : 0) === 0 ? e.target : e.next;
          break;
        }
        case 66: {
          const v2 = words[0xb];
          e = v2 < 0 ? e.target : e.next;
          break;
        }
        case 67: {
          const v2 = words[9];
          e = (v2 < 0 ? 1 : 0) === 0 ? e.target : e.next;
          break;
        }
        case 68: {
          const v2 = words[9];
          e = v2 < 0 ? e.target : e.next;
          break;
        }
        case 69: {
          const v2 = words[9];
          const v3 = words[0xb];
          e = ((v2 ^ v3) < 0 ? 1 : 0) === 0 ? e.target : e.next;
          break;
        }
        case 70: {
          const v2 = words[9];
          const v3 = words[0xb];
          e = (v2 ^ v3) < 0 ? e.target : e.next;
          break;
        }
        case 71: {
          const v2 = words[9];
          const v3 = words[0xb];
          const v4 = words[0xa];
          e = (((v2 ^ v3) < 0 ? 1 : 0) | (v4 === 0 ? 1 : 0)) === 0 ? e.target : e.next;
          break;
        }
        case 72: {
          const v2 = words[9];
          const v3 = words[0xb];
          const v4 = words[0xa];
          e = (((v2 ^ v3) < 0 ? 1 : 0) | (v4 === 0 ? 1 : 0)) !== 0 ? e.target : e.next;
          break;
        }
        case 73: {
          const v0 = words[0xe];
          const v1 = words[0xd];
          const v2 = words[9];
          const v3 = words[0xa];
          const v4 = words[0xb];
          const v5 = words[0xc];
          const v6 =
            v0 |
            (((v1 >>> 0x17) | 0) & 0x20) |
            (((v2 >>> 0x1c) | 0) & 8) |
            ((v3 === 0 ? 1 : 0) << 2) |
            (((v4 >>> 0x1e) | 0) & 2) |
            v5;
          const v7 = v6 << 0x18;
          const v8 = words[e.d];
          const v9 = v8 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
          words[e.d] = v9 | ((v7 >>> e.dShift) | 0);
          e = e.next;
          break;
        }
      }
    } while (e.status <= worst && ticks < core.end);
    core.pc = e.address;
    core.ticks = ticks;
    core.executed = executed;
    if (!fetched) core.prefetched = memory.view.getUint16(e.address);
  };
}

/** A handler for each name that `nameShape` gives. */
export function createHandlers(core: Core): Readonly<Record<string, Handler>> {
  const { words } = core;
  return {
    mov_b_mem_reg(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      const v2 = core.read8(e, v1) << 24;
      words[9] = v2;
      words[0xa] = v2;
      words[0xb] = 0;
      const v3 = words[e.d];
      const v4 = v3 & (((-16777216 >>> e.dShift) | 0) ^ -1);
      words[e.d] = v4 | ((v2 >>> e.dShift) | 0);
      return e.next;
    },
    mov_b_reg_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      const v2 = words[e.s];
      const v3 = (v2 << e.sShift) & -16777216;
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = 0;
      core.write8(e, v1, v3 >>> 24);
      return e.next;
    },
    mov_b_inc_reg(e) {
      const v0 = words[e.a];
      const v1 = (v0 + 1) | 0;
      const v2 = v0 & core.addressMask;
      words[e.a] = v1;
      core.fetchNext(e);
      core.ticks += 1;
      const v3 = core.read8(e, v2) << 24;
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = 0;
      const v4 = words[e.d];
      const v5 = v4 & (((-16777216 >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    mov_b_reg_dec(e) {
      const v0 = words[e.a];
      const v1 = (v0 + -1) | 0;
      const v2 = v1 & core.addressMask;
      words[e.a] = v1;
      core.fetchNext(e);
      core.ticks += 1;
      const v3 = words[e.s];
      const v4 = (v3 << e.sShift) & -16777216;
      words[9] = v4;
      words[0xa] = v4;
      words[0xb] = 0;
      core.write8(e, v2, v4 >>> 24);
      return e.next;
    },
    mov_w_mem_reg(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      if ((v1 & 1) !== 0)
        core.hazard(e, ((e.a === 7 ? 1 : 0) & v0) !== 0 ? 'cpu-odd-stack-pointer' : 'cpu-odd-address', 'address', v1);
      core.fetchNext(e);
      const v2 = core.read16(e, v1) << 16;
      words[9] = v2;
      words[0xa] = v2;
      words[0xb] = 0;
      const v3 = words[e.d];
      const v4 = v3 & (((-65536 >>> e.dShift) | 0) ^ -1);
      words[e.d] = v4 | ((v2 >>> e.dShift) | 0);
      return e.next;
    },
    mov_w_inc_reg(e) {
      const v0 = words[e.a];
      const v1 = (v0 + 2) | 0;
      const v2 = v0 & core.addressMask;
      words[e.a] = v1;
      if ((v2 & 1) !== 0)
        core.hazard(e, ((e.a === 7 ? 1 : 0) & v0) !== 0 ? 'cpu-odd-stack-pointer' : 'cpu-odd-address', 'address', v2);
      core.fetchNext(e);
      core.ticks += 1;
      const v3 = core.read16(e, v2) << 16;
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = 0;
      const v4 = words[e.d];
      const v5 = v4 & (((-65536 >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    mov_w_reg_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      if ((v1 & 1) !== 0)
        core.hazard(e, ((e.a === 7 ? 1 : 0) & v0) !== 0 ? 'cpu-odd-stack-pointer' : 'cpu-odd-address', 'address', v1);
      core.fetchNext(e);
      const v2 = words[e.s];
      const v3 = (v2 << e.sShift) & -65536;
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = 0;
      core.write16(e, v1, v3 >>> 16);
      return e.next;
    },
    mov_w_reg_dec(e) {
      const v0 = words[e.a];
      const v1 = (v0 + -2) | 0;
      const v2 = v1 & core.addressMask;
      words[e.a] = v1;
      if ((v2 & 1) !== 0)
        core.hazard(e, ((e.a === 7 ? 1 : 0) & v0) !== 0 ? 'cpu-odd-stack-pointer' : 'cpu-odd-address', 'address', v2);
      core.fetchNext(e);
      core.ticks += 1;
      const v3 = words[e.s];
      const v4 = (v3 << e.sShift) & -65536;
      words[9] = v4;
      words[0xa] = v4;
      words[0xb] = 0;
      core.write16(e, v2, v4 >>> 16);
      return e.next;
    },
    mov_l_mem_reg(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      if ((v1 & 1) !== 0)
        core.hazard(e, ((e.a === 7 ? 1 : 0) & v0) !== 0 ? 'cpu-odd-stack-pointer' : 'cpu-odd-address', 'address', v1);
      core.fetchNext(e);
      const v2 = core.read32(e, v1);
      words[9] = v2;
      words[0xa] = v2;
      words[0xb] = 0;
      words[e.d] = v2;
      return e.next;
    },
    mov_l_inc_reg(e) {
      const v0 = words[e.a];
      const v1 = (v0 + 4) | 0;
      const v2 = v0 & core.addressMask;
      words[e.a] = v1;
      if ((v2 & 1) !== 0)
        core.hazard(e, ((e.a === 7 ? 1 : 0) & v0) !== 0 ? 'cpu-odd-stack-pointer' : 'cpu-odd-address', 'address', v2);
      core.fetchNext(e);
      core.ticks += 1;
      const v3 = core.read32(e, v2);
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = 0;
      words[e.d] = v3;
      return e.next;
    },
    mov_l_reg_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      if ((v1 & 1) !== 0)
        core.hazard(e, ((e.a === 7 ? 1 : 0) & v0) !== 0 ? 'cpu-odd-stack-pointer' : 'cpu-odd-address', 'address', v1);
      core.fetchNext(e);
      const v2 = words[e.s];
      const v3 = v2 << e.sShift;
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = 0;
      core.write32(e, v1, v3);
      return e.next;
    },
    mov_l_reg_dec(e) {
      const v0 = words[e.a];
      const v1 = (v0 + -4) | 0;
      const v2 = v1 & core.addressMask;
      words[e.a] = v1;
      if ((v2 & 1) !== 0)
        core.hazard(e, ((e.a === 7 ? 1 : 0) & v0) !== 0 ? 'cpu-odd-stack-pointer' : 'cpu-odd-address', 'address', v2);
      core.fetchNext(e);
      core.ticks += 1;
      const v3 = words[e.s];
      const v4 = v3 << e.sShift;
      words[9] = v4;
      words[0xa] = v4;
      words[0xb] = 0;
      core.write32(e, v2, v4);
      return e.next;
    },
    movfpe_b_mem_reg(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.hazard(e, 'cpu-movfpe-movtpe');
      core.fetchNext(e);
      const v2 = core.read8(e, v1) << 24;
      words[9] = v2;
      words[0xa] = v2;
      words[0xb] = 0;
      const v3 = words[e.d];
      const v4 = v3 & (((-16777216 >>> e.dShift) | 0) ^ -1);
      words[e.d] = v4 | ((v2 >>> e.dShift) | 0);
      return e.next;
    },
    movtpe_b_reg_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.hazard(e, 'cpu-movfpe-movtpe');
      core.fetchNext(e);
      const v2 = words[e.s];
      const v3 = (v2 << e.sShift) & -16777216;
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = 0;
      core.write8(e, v1, v3 >>> 24);
      return e.next;
    },
    ldm_group_2(e) {
      core.fetchNext(e);
      core.ticks += 1;
      if (((e.d + 1) | 0) === 7) core.hazard(e, 'cpu-ldm-stm-er7');
      const v0 = words[7];
      if ((v0 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v0);
      words[7] = (v0 + 8) | 0;
      const v1 = v0 & core.addressMask;
      const v2 = core.read32(e, v1);
      words[(e.d + 1) | 0] = v2;
      const v3 = core.read32(e, (v1 + 4) | 0);
      words[e.d] = v3;
      return e.next;
    },
    stm_group_2(e) {
      core.fetchNext(e);
      core.ticks += 1;
      if (((e.s + 1) | 0) === 7) core.hazard(e, 'cpu-ldm-stm-er7');
      const v0 = words[7];
      if ((v0 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v0);
      words[7] = (v0 + -8) | 0;
      const v1 = ((v0 + -8) | 0) & core.addressMask;
      const v2 = words[e.s];
      core.write32(e, (v1 + 4) | 0, v2);
      const v3 = words[(e.s + 1) | 0];
      core.write32(e, v1, v3);
      return e.next;
    },
    ldm_group_3(e) {
      core.fetchNext(e);
      core.ticks += 1;
      if (((e.d + 2) | 0) === 7) core.hazard(e, 'cpu-ldm-stm-er7');
      const v0 = words[7];
      if ((v0 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v0);
      words[7] = (v0 + 0xc) | 0;
      const v1 = v0 & core.addressMask;
      const v2 = core.read32(e, v1);
      words[(e.d + 2) | 0] = v2;
      const v3 = core.read32(e, (v1 + 4) | 0);
      words[(e.d + 1) | 0] = v3;
      const v4 = core.read32(e, (v1 + 8) | 0);
      words[e.d] = v4;
      return e.next;
    },
    stm_group_3(e) {
      core.fetchNext(e);
      core.ticks += 1;
      if (((e.s + 2) | 0) === 7) core.hazard(e, 'cpu-ldm-stm-er7');
      const v0 = words[7];
      if ((v0 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v0);
      words[7] = (v0 + -12) | 0;
      const v1 = ((v0 + -12) | 0) & core.addressMask;
      const v2 = words[e.s];
      core.write32(e, (v1 + 8) | 0, v2);
      const v3 = words[(e.s + 1) | 0];
      core.write32(e, (v1 + 4) | 0, v3);
      const v4 = words[(e.s + 2) | 0];
      core.write32(e, v1, v4);
      return e.next;
    },
    ldm_group_4(e) {
      core.fetchNext(e);
      core.ticks += 1;
      if (((e.d + 3) | 0) === 7) core.hazard(e, 'cpu-ldm-stm-er7');
      const v0 = words[7];
      if ((v0 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v0);
      words[7] = (v0 + 0x10) | 0;
      const v1 = v0 & core.addressMask;
      const v2 = core.read32(e, v1);
      words[(e.d + 3) | 0] = v2;
      const v3 = core.read32(e, (v1 + 4) | 0);
      words[(e.d + 2) | 0] = v3;
      const v4 = core.read32(e, (v1 + 8) | 0);
      words[(e.d + 1) | 0] = v4;
      const v5 = core.read32(e, (v1 + 0xc) | 0);
      words[e.d] = v5;
      return e.next;
    },
    stm_group_4(e) {
      core.fetchNext(e);
      core.ticks += 1;
      if (((e.s + 3) | 0) === 7) core.hazard(e, 'cpu-ldm-stm-er7');
      const v0 = words[7];
      if ((v0 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v0);
      words[7] = (v0 + -16) | 0;
      const v1 = ((v0 + -16) | 0) & core.addressMask;
      const v2 = words[e.s];
      core.write32(e, (v1 + 0xc) | 0, v2);
      const v3 = words[(e.s + 1) | 0];
      core.write32(e, (v1 + 8) | 0, v3);
      const v4 = words[(e.s + 2) | 0];
      core.write32(e, (v1 + 4) | 0, v4);
      const v5 = words[(e.s + 3) | 0];
      core.write32(e, v1, v5);
      return e.next;
    },
    eepmov_b(e) {
      e.detours = true;
      core.copy(e, 0xff);
      core.fetchNext(e);
      return e.next;
    },
    eepmov_w(e) {
      e.detours = true;
      core.copy(e, 0xffff);
      core.fetchNext(e);
      return e.next;
    },
    mov_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      words[9] = v0;
      words[0xa] = v0;
      words[0xb] = 0;
      const v1 = words[e.d];
      const v2 = v1 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v2 | ((v0 >>> e.dShift) | 0);
      return e.next;
    },
    mov_reg_reg(e) {
      core.fetchNext(e);
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << e.pad);
      words[9] = v1;
      words[0xa] = v1;
      words[0xb] = 0;
      const v2 = words[e.d];
      const v3 = v2 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v3 | ((v1 >>> e.dShift) | 0);
      return e.next;
    },
    add_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (v2 + v0) | 0;
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = (v3 ^ v2) & (v3 ^ v0);
      words[0xc] = v3 >>> 0 < v0 >>> 0 ? 1 : 0;
      words[0xd] = v2 ^ v0 ^ v3;
      const v4 = words[e.d];
      const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    add_reg_reg(e) {
      core.fetchNext(e);
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << e.pad);
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 = (v3 + v1) | 0;
      words[9] = v4;
      words[0xa] = v4;
      words[0xb] = (v4 ^ v3) & (v4 ^ v1);
      words[0xc] = v4 >>> 0 < v1 >>> 0 ? 1 : 0;
      words[0xd] = v3 ^ v1 ^ v4;
      const v5 = words[e.d];
      const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
      return e.next;
    },
    cmp_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (v2 - v0) | 0;
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = (v2 ^ v0) & (v2 ^ v3);
      words[0xc] = v2 >>> 0 < v0 >>> 0 ? 1 : 0;
      words[0xd] = v2 ^ v0 ^ v3;
      return e.next;
    },
    cmp_reg_reg(e) {
      core.fetchNext(e);
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << e.pad);
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 = (v3 - v1) | 0;
      words[9] = v4;
      words[0xa] = v4;
      words[0xb] = (v3 ^ v1) & (v3 ^ v4);
      words[0xc] = v3 >>> 0 < v1 >>> 0 ? 1 : 0;
      words[0xd] = v3 ^ v1 ^ v4;
      return e.next;
    },
    sub_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (v2 - v0) | 0;
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = (v2 ^ v0) & (v2 ^ v3);
      words[0xc] = v2 >>> 0 < v0 >>> 0 ? 1 : 0;
      words[0xd] = v2 ^ v0 ^ v3;
      const v4 = words[e.d];
      const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    sub_reg_reg(e) {
      core.fetchNext(e);
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << e.pad);
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 = (v3 - v1) | 0;
      words[9] = v4;
      words[0xa] = v4;
      words[0xb] = (v3 ^ v1) & (v3 ^ v4);
      words[0xc] = v3 >>> 0 < v1 >>> 0 ? 1 : 0;
      words[0xd] = v3 ^ v1 ^ v4;
      const v5 = words[e.d];
      const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
      return e.next;
    },
    or_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = v2 | v0;
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = 0;
      const v4 = words[e.d];
      const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    or_reg_reg(e) {
      core.fetchNext(e);
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << e.pad);
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 = v3 | v1;
      words[9] = v4;
      words[0xa] = v4;
      words[0xb] = 0;
      const v5 = words[e.d];
      const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
      return e.next;
    },
    xor_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = v2 ^ v0;
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = 0;
      const v4 = words[e.d];
      const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    xor_reg_reg(e) {
      core.fetchNext(e);
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << e.pad);
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 = v3 ^ v1;
      words[9] = v4;
      words[0xa] = v4;
      words[0xb] = 0;
      const v5 = words[e.d];
      const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
      return e.next;
    },
    and_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = v2 & v0;
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = 0;
      const v4 = words[e.d];
      const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    and_reg_reg(e) {
      core.fetchNext(e);
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << e.pad);
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 = v3 & v1;
      words[9] = v4;
      words[0xa] = v4;
      words[0xb] = 0;
      const v5 = words[e.d];
      const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
      return e.next;
    },
    addx_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = words[0xa];
      const v4 = words[0xc];
      const v5 = (((v2 + v0) | 0) + (v4 << 0x18)) | 0;
      const v6 = (v2 & v0) | ((v2 | v0) & (v5 ^ -1));
      words[9] = v5;
      words[0xa] = v5;
      words[0xb] = v6 ^ (v6 << 1);
      words[0xa] = v3 | v5;
      words[0xc] = (v6 >>> 0x1f) | 0;
      words[0xd] = v6 << 1;
      const v7 = words[e.d];
      const v8 = v7 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v8 | ((v5 >>> e.dShift) | 0);
      return e.next;
    },
    addx_reg_reg(e) {
      core.fetchNext(e);
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << e.pad);
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 = words[0xa];
      const v5 = words[0xc];
      const v6 = (((v3 + v1) | 0) + (v5 << 0x18)) | 0;
      const v7 = (v3 & v1) | ((v3 | v1) & (v6 ^ -1));
      words[9] = v6;
      words[0xa] = v6;
      words[0xb] = v7 ^ (v7 << 1);
      words[0xa] = v4 | v6;
      words[0xc] = (v7 >>> 0x1f) | 0;
      words[0xd] = v7 << 1;
      const v8 = words[e.d];
      const v9 = v8 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v9 | ((v6 >>> e.dShift) | 0);
      return e.next;
    },
    adds_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (v2 + v0) | 0;
      const v4 = words[e.d];
      const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    inc_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (v2 + v0) | 0;
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = (v3 ^ v2) & (v3 ^ v0);
      const v4 = words[e.d];
      const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    daa_reg(e) {
      core.fetchNext(e);
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = words[0xd];
      const v4 = words[0xc];
      const v5 = v4 | (-1728053248 >>> 0 < v2 >>> 0 ? 1 : 0);
      const v6 = words[0xb];
      words[0xc] = v5;
      const v7 =
        (v2 +
          ((((v3 & 0x10000000) | (0x9000000 >>> 0 < (v2 & 0xf000000) >>> 0 ? 1 : 0)) !== 0 ? 0x6000000 : 0) |
            (v5 !== 0 ? 0x60000000 : 0))) |
        0;
      words[9] = v7;
      words[0xa] = v7;
      words[0xb] = v6;
      const v8 = words[e.d];
      const v9 = v8 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v9 | ((v7 >>> e.dShift) | 0);
      return e.next;
    },
    subx_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = words[0xa];
      const v4 = v2 ^ -16777216;
      const v5 = words[0xc];
      const v6 = (((v4 + v0) | 0) + (v5 << 0x18)) | 0;
      const v7 = (v4 & v0) | ((v4 | v0) & (v6 ^ -1));
      const v8 = v6 ^ -16777216;
      words[9] = v8;
      words[0xa] = v8;
      words[0xb] = v7 ^ (v7 << 1);
      words[0xa] = v3 | v8;
      words[0xc] = (v7 >>> 0x1f) | 0;
      words[0xd] = v7 << 1;
      const v9 = words[e.d];
      const v10 = v9 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v10 | ((v8 >>> e.dShift) | 0);
      return e.next;
    },
    subx_reg_reg(e) {
      core.fetchNext(e);
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << e.pad);
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 = words[0xa];
      const v5 = v3 ^ -16777216;
      const v6 = words[0xc];
      const v7 = (((v5 + v1) | 0) + (v6 << 0x18)) | 0;
      const v8 = (v5 & v1) | ((v5 | v1) & (v7 ^ -1));
      const v9 = v7 ^ -16777216;
      words[9] = v9;
      words[0xa] = v9;
      words[0xb] = v8 ^ (v8 << 1);
      words[0xa] = v4 | v9;
      words[0xc] = (v8 >>> 0x1f) | 0;
      words[0xd] = v8 << 1;
      const v10 = words[e.d];
      const v11 = v10 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v11 | ((v9 >>> e.dShift) | 0);
      return e.next;
    },
    subs_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (v2 - v0) | 0;
      const v4 = words[e.d];
      const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    dec_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (v2 - v0) | 0;
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = (v2 ^ v0) & (v2 ^ v3);
      const v4 = words[e.d];
      const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    das_reg(e) {
      core.fetchNext(e);
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = words[0xd];
      const v4 = words[0xc];
      const v5 = words[0xb];
      words[0xc] = v4;
      const v6 = (v2 - (((v3 & 0x10000000) !== 0 ? 0x6000000 : 0) | (v4 !== 0 ? 0x60000000 : 0))) | 0;
      words[9] = v6;
      words[0xa] = v6;
      words[0xb] = v5;
      const v7 = words[e.d];
      const v8 = v7 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v8 | ((v6 >>> e.dShift) | 0);
      return e.next;
    },
    not_reg(e) {
      core.fetchNext(e);
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = v2 ^ (-1 << e.pad);
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = 0;
      const v4 = words[e.d];
      const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    extu_reg(e) {
      core.fetchNext(e);
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = ((v2 << ((((0x20 - e.pad) | 0) >>> 1) | 0)) >>> ((((0x20 - e.pad) | 0) >>> 1) | 0)) | 0;
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = 0;
      const v4 = words[e.d];
      const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    neg_reg(e) {
      core.fetchNext(e);
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (0 - v2) | 0;
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = v2 & v3;
      words[0xc] = 0 >>> 0 < v2 >>> 0 ? 1 : 0;
      words[0xd] = v2 ^ v3;
      const v4 = words[e.d];
      const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    exts_reg(e) {
      core.fetchNext(e);
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (v2 << ((((0x20 - e.pad) | 0) >>> 1) | 0)) >> ((((0x20 - e.pad) | 0) >>> 1) | 0);
      words[9] = v3;
      words[0xa] = v3;
      words[0xb] = 0;
      const v4 = words[e.d];
      const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    mulxu_b_reg_reg(e) {
      core.fetchNext(e);
      core.ticks += 11;
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << ((((e.pad >>> 1) | 0) + 0x10) | 0));
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 =
        (Math.imul(
          ((v3 << ((((0x20 - e.pad) | 0) >>> 1) | 0)) >>> ((0x20 - ((((0x20 - e.pad) | 0) >>> 1) | 0)) | 0)) | 0,
          (v1 >>> ((0x20 - ((((0x20 - e.pad) | 0) >>> 1) | 0)) | 0)) | 0,
        ) |
          0) <<
        e.pad;
      const v5 = words[e.d];
      const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
      return e.next;
    },
    mulxu_w_reg_reg(e) {
      core.fetchNext(e);
      core.ticks += 19;
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << ((((e.pad >>> 1) | 0) + 0x10) | 0));
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 =
        (Math.imul(
          ((v3 << ((((0x20 - e.pad) | 0) >>> 1) | 0)) >>> ((0x20 - ((((0x20 - e.pad) | 0) >>> 1) | 0)) | 0)) | 0,
          (v1 >>> ((0x20 - ((((0x20 - e.pad) | 0) >>> 1) | 0)) | 0)) | 0,
        ) |
          0) <<
        e.pad;
      const v5 = words[e.d];
      const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
      return e.next;
    },
    divxu_b_reg_reg(e) {
      core.fetchNext(e);
      core.ticks += 11;
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << ((((e.pad >>> 1) | 0) + 0x10) | 0));
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 = (((0x20 - e.pad) | 0) >>> 1) | 0;
      const v5 = (0x20 - v4) | 0;
      const v6 = (v3 >>> e.pad) | 0;
      const v7 = (v1 >>> v5) | 0 | (v1 === 0 ? 1 : 0);
      const v8 = ((v6 >>> 0) / (v7 >>> 0)) | 0;
      words[9] = v1;
      words[0xa] = v1;
      if (v1 === 0) core.hazard(e, 'cpu-divide-by-zero');
      if ((v1 !== 0 ? (v8 !== (((v8 << v5) >>> v5) | 0) ? 1 : 0) : 0) !== 0) core.hazard(e, 'cpu-divide-overflow');
      const v9 = v1 !== 0 ? (((v6 - (Math.imul(v8, v7) | 0)) | 0) << v5) | (((v8 << v5) >>> v4) | 0) : v3;
      const v10 = words[e.d];
      const v11 = v10 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v11 | ((v9 >>> e.dShift) | 0);
      return e.next;
    },
    divxu_w_reg_reg(e) {
      core.fetchNext(e);
      core.ticks += 19;
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << ((((e.pad >>> 1) | 0) + 0x10) | 0));
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 = (((0x20 - e.pad) | 0) >>> 1) | 0;
      const v5 = (0x20 - v4) | 0;
      const v6 = (v3 >>> e.pad) | 0;
      const v7 = (v1 >>> v5) | 0 | (v1 === 0 ? 1 : 0);
      const v8 = ((v6 >>> 0) / (v7 >>> 0)) | 0;
      words[9] = v1;
      words[0xa] = v1;
      if (v1 === 0) core.hazard(e, 'cpu-divide-by-zero');
      if ((v1 !== 0 ? (v8 !== (((v8 << v5) >>> v5) | 0) ? 1 : 0) : 0) !== 0) core.hazard(e, 'cpu-divide-overflow');
      const v9 = v1 !== 0 ? (((v6 - (Math.imul(v8, v7) | 0)) | 0) << v5) | (((v8 << v5) >>> v4) | 0) : v3;
      const v10 = words[e.d];
      const v11 = v10 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v11 | ((v9 >>> e.dShift) | 0);
      return e.next;
    },
    mulxs_b_reg_reg(e) {
      core.fetchNext(e);
      core.ticks += 11;
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << ((((e.pad >>> 1) | 0) + 0x10) | 0));
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 =
        (Math.imul(
          (v3 << ((((0x20 - e.pad) | 0) >>> 1) | 0)) >> ((0x20 - ((((0x20 - e.pad) | 0) >>> 1) | 0)) | 0),
          v1 >> ((0x20 - ((((0x20 - e.pad) | 0) >>> 1) | 0)) | 0),
        ) |
          0) <<
        e.pad;
      words[9] = v4;
      words[0xa] = v4;
      const v5 = words[e.d];
      const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
      return e.next;
    },
    mulxs_w_reg_reg(e) {
      core.fetchNext(e);
      core.ticks += 19;
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << ((((e.pad >>> 1) | 0) + 0x10) | 0));
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 =
        (Math.imul(
          (v3 << ((((0x20 - e.pad) | 0) >>> 1) | 0)) >> ((0x20 - ((((0x20 - e.pad) | 0) >>> 1) | 0)) | 0),
          v1 >> ((0x20 - ((((0x20 - e.pad) | 0) >>> 1) | 0)) | 0),
        ) |
          0) <<
        e.pad;
      words[9] = v4;
      words[0xa] = v4;
      const v5 = words[e.d];
      const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
      return e.next;
    },
    divxs_b_reg_reg(e) {
      core.fetchNext(e);
      core.ticks += 11;
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << ((((e.pad >>> 1) | 0) + 0x10) | 0));
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 = (((0x20 - e.pad) | 0) >>> 1) | 0;
      const v5 = (0x20 - v4) | 0;
      const v6 = v3 >> e.pad;
      const v7 = (v1 >> v5) | (v1 === 0 ? 1 : 0);
      const v8 =
        ((((((((v6 ^ (v3 >> 0x1f)) - (v3 >> 0x1f)) | 0) >>> 0) / ((((v7 ^ (v1 >> 0x1f)) - (v1 >> 0x1f)) | 0) >>> 0)) |
          0) ^
          ((v3 ^ v1) >> 0x1f)) -
          ((v3 ^ v1) >> 0x1f)) |
        0;
      words[9] = v3 ^ v1;
      words[0xa] = v1;
      if (v1 === 0) core.hazard(e, 'cpu-divide-by-zero');
      if ((v1 !== 0 ? (v8 !== (v8 << v5) >> v5 ? 1 : 0) : 0) !== 0) core.hazard(e, 'cpu-divide-overflow');
      const v9 = v1 !== 0 ? (((v6 - (Math.imul(v8, v7) | 0)) | 0) << v5) | (((v8 << v5) >>> v4) | 0) : v3;
      const v10 = words[e.d];
      const v11 = v10 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v11 | ((v9 >>> e.dShift) | 0);
      return e.next;
    },
    divxs_w_reg_reg(e) {
      core.fetchNext(e);
      core.ticks += 19;
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << ((((e.pad >>> 1) | 0) + 0x10) | 0));
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 = (((0x20 - e.pad) | 0) >>> 1) | 0;
      const v5 = (0x20 - v4) | 0;
      const v6 = v3 >> e.pad;
      const v7 = (v1 >> v5) | (v1 === 0 ? 1 : 0);
      const v8 =
        ((((((((v6 ^ (v3 >> 0x1f)) - (v3 >> 0x1f)) | 0) >>> 0) / ((((v7 ^ (v1 >> 0x1f)) - (v1 >> 0x1f)) | 0) >>> 0)) |
          0) ^
          ((v3 ^ v1) >> 0x1f)) -
          ((v3 ^ v1) >> 0x1f)) |
        0;
      words[9] = v3 ^ v1;
      words[0xa] = v1;
      if (v1 === 0) core.hazard(e, 'cpu-divide-by-zero');
      if ((v1 !== 0 ? (v8 !== (v8 << v5) >> v5 ? 1 : 0) : 0) !== 0) core.hazard(e, 'cpu-divide-overflow');
      const v9 = v1 !== 0 ? (((v6 - (Math.imul(v8, v7) | 0)) | 0) << v5) | (((v8 << v5) >>> v4) | 0) : v3;
      const v10 = words[e.d];
      const v11 = v10 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v11 | ((v9 >>> e.dShift) | 0);
      return e.next;
    },
    tas_b_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      if ((e.a & 2) !== 0) core.hazard(e, 'cpu-tas-register');
      core.fetchNext(e);
      const v2 = core.read8(e, v1) << 24;
      words[9] = v2;
      words[0xa] = v2;
      words[0xb] = 0;
      const v4 = v2 | -2147483648;
      core.write8(e, v1, v4 >>> 24);
      return e.next;
    },
    shll_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (v0 >>> e.pad) | 0;
      words[0xc] = ((v2 << ((v3 - 1) | 0)) >>> 0x1f) | 0;
      const v5 = (v2 << v3) & (-1 << e.pad);
      words[9] = v5;
      words[0xa] = v5;
      words[0xb] = 0;
      const v6 = words[e.d];
      const v7 = v6 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v7 | ((v5 >>> e.dShift) | 0);
      return e.next;
    },
    shal_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (v0 >>> e.pad) | 0;
      words[0xc] = ((v2 << ((v3 - 1) | 0)) >>> 0x1f) | 0;
      const v5 = (v2 << v3) & (-1 << e.pad);
      words[9] = v5;
      words[0xa] = v5;
      words[0xb] = (v2 ^ (v2 << ((v3 - 1) | 0))) | (v2 ^ v5);
      const v6 = words[e.d];
      const v7 = v6 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v7 | ((v5 >>> e.dShift) | 0);
      return e.next;
    },
    shlr_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (v0 >>> e.pad) | 0;
      const v4 = (((0x20 - e.pad) | 0) - v3) | 0;
      words[0xc] = ((v2 << v4) >>> 0x1f) | 0;
      const v5 = ((v2 >>> v3) | 0) & (-1 << e.pad);
      words[9] = v5;
      words[0xa] = v5;
      words[0xb] = 0;
      const v6 = words[e.d];
      const v7 = v6 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v7 | ((v5 >>> e.dShift) | 0);
      return e.next;
    },
    shar_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (v0 >>> e.pad) | 0;
      const v4 = (((0x20 - e.pad) | 0) - v3) | 0;
      words[0xc] = ((v2 << v4) >>> 0x1f) | 0;
      const v5 = (v2 >> v3) & (-1 << e.pad);
      words[9] = v5;
      words[0xa] = v5;
      words[0xb] = 0;
      const v6 = words[e.d];
      const v7 = v6 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v7 | ((v5 >>> e.dShift) | 0);
      return e.next;
    },
    rotxl_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (v0 >>> e.pad) | 0;
      const v4 = (((0x20 - e.pad) | 0) - v3) | 0;
      const v5 = words[0xc];
      words[0xc] = ((v2 << ((v3 - 1) | 0)) >>> 0x1f) | 0;
      const v6 = ((v2 << v3) | ((((v5 << 0x1f) | ((v2 >>> 1) | 0)) >>> v4) | 0)) & (-1 << e.pad);
      words[9] = v6;
      words[0xa] = v6;
      words[0xb] = 0;
      const v7 = words[e.d];
      const v8 = v7 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v8 | ((v6 >>> e.dShift) | 0);
      return e.next;
    },
    rotl_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (v0 >>> e.pad) | 0;
      const v4 = (((0x20 - e.pad) | 0) - v3) | 0;
      words[0xc] = ((v2 << ((v3 - 1) | 0)) >>> 0x1f) | 0;
      const v5 = ((v2 << v3) | ((v2 >>> v4) | 0)) & (-1 << e.pad);
      words[9] = v5;
      words[0xa] = v5;
      words[0xb] = 0;
      const v6 = words[e.d];
      const v7 = v6 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v7 | ((v5 >>> e.dShift) | 0);
      return e.next;
    },
    rotxr_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (v0 >>> e.pad) | 0;
      const v4 = (((0x20 - e.pad) | 0) - v3) | 0;
      const v5 = words[0xc];
      words[0xc] = ((v2 << v4) >>> 0x1f) | 0;
      const v6 = ((v2 >>> v3) | 0 | (v5 << ((0x20 - v3) | 0)) | ((v2 << v4) << 1)) & (-1 << e.pad);
      words[9] = v6;
      words[0xa] = v6;
      words[0xb] = 0;
      const v7 = words[e.d];
      const v8 = v7 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v8 | ((v6 >>> e.dShift) | 0);
      return e.next;
    },
    rotr_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = (v0 >>> e.pad) | 0;
      const v4 = (((0x20 - e.pad) | 0) - v3) | 0;
      words[0xc] = ((v2 << v4) >>> 0x1f) | 0;
      const v5 = ((v2 >>> v3) | 0 | (v2 << v4)) & (-1 << e.pad);
      words[9] = v5;
      words[0xa] = v5;
      words[0xb] = 0;
      const v6 = words[e.d];
      const v7 = v6 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v7 | ((v5 >>> e.dShift) | 0);
      return e.next;
    },
    bset_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = v2 | (1 << (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0));
      const v4 = words[e.d];
      const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    bset_b_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = e.immediate << 0x18;
      const v4 = v2 | (1 << (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0));
      core.write8(e, v1, v4 >>> 24);
      return e.next;
    },
    bset_reg_reg(e) {
      core.fetchNext(e);
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << e.pad);
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 = v3 | (1 << (((((v1 >>> 0x18) | 0) & 7) + 0x18) | 0));
      const v5 = words[e.d];
      const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
      return e.next;
    },
    bset_b_reg_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = words[e.s];
      const v4 = (v3 << e.sShift) & -16777216;
      const v5 = v2 | (1 << (((((v4 >>> 0x18) | 0) & 7) + 0x18) | 0));
      core.write8(e, v1, v5 >>> 24);
      return e.next;
    },
    bnot_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = v2 ^ (1 << (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0));
      const v4 = words[e.d];
      const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    bnot_b_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = e.immediate << 0x18;
      const v4 = v2 ^ (1 << (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0));
      core.write8(e, v1, v4 >>> 24);
      return e.next;
    },
    bnot_reg_reg(e) {
      core.fetchNext(e);
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << e.pad);
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 = v3 ^ (1 << (((((v1 >>> 0x18) | 0) & 7) + 0x18) | 0));
      const v5 = words[e.d];
      const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
      return e.next;
    },
    bnot_b_reg_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = words[e.s];
      const v4 = (v3 << e.sShift) & -16777216;
      const v5 = v2 ^ (1 << (((((v4 >>> 0x18) | 0) & 7) + 0x18) | 0));
      core.write8(e, v1, v5 >>> 24);
      return e.next;
    },
    bclr_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 =
        (v2 & ((1 << (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) ^ -1)) | (0 << (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0));
      const v4 = words[e.d];
      const v5 = v4 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v5 | ((v3 >>> e.dShift) | 0);
      return e.next;
    },
    bclr_b_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = e.immediate << 0x18;
      const v4 =
        (v2 & ((1 << (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0)) ^ -1)) | (0 << (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0));
      core.write8(e, v1, v4 >>> 24);
      return e.next;
    },
    bclr_reg_reg(e) {
      core.fetchNext(e);
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << e.pad);
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      const v4 =
        (v3 & ((1 << (((((v1 >>> 0x18) | 0) & 7) + 0x18) | 0)) ^ -1)) | (0 << (((((v1 >>> 0x18) | 0) & 7) + 0x18) | 0));
      const v5 = words[e.d];
      const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
      return e.next;
    },
    bclr_b_reg_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = words[e.s];
      const v4 = (v3 << e.sShift) & -16777216;
      const v5 =
        (v2 & ((1 << (((((v4 >>> 0x18) | 0) & 7) + 0x18) | 0)) ^ -1)) | (0 << (((((v4 >>> 0x18) | 0) & 7) + 0x18) | 0));
      core.write8(e, v1, v5 >>> 24);
      return e.next;
    },
    btst_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      words[0xa] = ((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1;
      return e.next;
    },
    btst_b_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = e.immediate << 0x18;
      words[0xa] = ((v2 >>> (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1;
      return e.next;
    },
    btst_reg_reg(e) {
      core.fetchNext(e);
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << e.pad);
      const v2 = words[e.d];
      const v3 = (v2 << e.dShift) & (-1 << e.pad);
      words[0xa] = ((v3 >>> (((((v1 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1;
      return e.next;
    },
    btst_b_reg_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = words[e.s];
      const v4 = (v3 << e.sShift) & -16777216;
      words[0xa] = ((v2 >>> (((((v4 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1;
      return e.next;
    },
    bor_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = words[0xc];
      words[0xc] = v3 | (((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1);
      return e.next;
    },
    bor_b_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = e.immediate << 0x18;
      const v4 = words[0xc];
      words[0xc] = v4 | (((v2 >>> (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1);
      return e.next;
    },
    bior_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = words[0xc];
      words[0xc] = v3 | ((((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1) ^ 1);
      return e.next;
    },
    bior_b_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = e.immediate << 0x18;
      const v4 = words[0xc];
      words[0xc] = v4 | ((((v2 >>> (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1) ^ 1);
      return e.next;
    },
    bxor_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = words[0xc];
      words[0xc] = v3 ^ (((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1);
      return e.next;
    },
    bxor_b_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = e.immediate << 0x18;
      const v4 = words[0xc];
      words[0xc] = v4 ^ (((v2 >>> (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1);
      return e.next;
    },
    bixor_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = words[0xc];
      words[0xc] = v3 ^ ((((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1) ^ 1);
      return e.next;
    },
    bixor_b_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = e.immediate << 0x18;
      const v4 = words[0xc];
      words[0xc] = v4 ^ ((((v2 >>> (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1) ^ 1);
      return e.next;
    },
    band_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = words[0xc];
      words[0xc] = v3 & (((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1);
      return e.next;
    },
    band_b_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = e.immediate << 0x18;
      const v4 = words[0xc];
      words[0xc] = v4 & (((v2 >>> (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1);
      return e.next;
    },
    biand_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = words[0xc];
      words[0xc] = v3 & ((((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1) ^ 1);
      return e.next;
    },
    biand_b_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = e.immediate << 0x18;
      const v4 = words[0xc];
      words[0xc] = v4 & ((((v2 >>> (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1) ^ 1);
      return e.next;
    },
    bld_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      words[0xc] = ((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1;
      return e.next;
    },
    bld_b_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = e.immediate << 0x18;
      words[0xc] = ((v2 >>> (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1;
      return e.next;
    },
    bild_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      words[0xc] = (((v2 >>> (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1) ^ 1;
      return e.next;
    },
    bild_b_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = e.immediate << 0x18;
      words[0xc] = (((v2 >>> (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0)) | 0) & 1) ^ 1;
      return e.next;
    },
    bst_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = words[0xc];
      const v4 =
        (v2 & ((1 << (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) ^ -1)) |
        (v3 << (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0));
      const v5 = words[e.d];
      const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
      return e.next;
    },
    bst_b_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = e.immediate << 0x18;
      const v4 = words[0xc];
      const v5 =
        (v2 & ((1 << (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0)) ^ -1)) |
        (v4 << (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0));
      core.write8(e, v1, v5 >>> 24);
      return e.next;
    },
    bist_reg(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[e.d];
      const v2 = (v1 << e.dShift) & (-1 << e.pad);
      const v3 = words[0xc];
      const v4 =
        (v2 & ((1 << (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0)) ^ -1)) |
        ((v3 ^ 1) << (((((v0 >>> 0x18) | 0) & 7) + 0x18) | 0));
      const v5 = words[e.d];
      const v6 = v5 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v6 | ((v4 >>> e.dShift) | 0);
      return e.next;
    },
    bist_b_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      const v2 = core.read8(e, v1) << 24;
      core.fetchNext(e);
      const v3 = e.immediate << 0x18;
      const v4 = words[0xc];
      const v5 =
        (v2 & ((1 << (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0)) ^ -1)) |
        ((v4 ^ 1) << (((((v3 >>> 0x18) | 0) & 7) + 0x18) | 0));
      core.write8(e, v1, v5 >>> 24);
      return e.next;
    },
    bra_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
      const next = core.jump(e, v1 & -2);
      return next;
    },
    bra_mem_far(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
      const next = core.jump(e, v1 & -2);
      return next;
    },
    brn_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      core.fetch(v1);
      return e.next;
    },
    brn_mem_far(e) {
      core.ticks += 1;
      core.fetchNext(e);
      return e.next;
    },
    bhi_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      const v2 = words[0xc];
      const v3 = words[0xa];
      if ((v2 | (v3 === 0 ? 1 : 0)) === 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetch(v1);
      return e.next;
    },
    bhi_mem_far(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      const v2 = words[0xc];
      const v3 = words[0xa];
      if ((v2 | (v3 === 0 ? 1 : 0)) === 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetchNext(e);
      return e.next;
    },
    bls_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      const v2 = words[0xc];
      const v3 = words[0xa];
      if ((v2 | (v3 === 0 ? 1 : 0)) !== 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetch(v1);
      return e.next;
    },
    bls_mem_far(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      const v2 = words[0xc];
      const v3 = words[0xa];
      if ((v2 | (v3 === 0 ? 1 : 0)) !== 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetchNext(e);
      return e.next;
    },
    bcc_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      const v2 = words[0xc];
      if (v2 === 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetch(v1);
      return e.next;
    },
    bcc_mem_far(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      const v2 = words[0xc];
      if (v2 === 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetchNext(e);
      return e.next;
    },
    bcs_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      const v2 = words[0xc];
      if (v2 !== 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetch(v1);
      return e.next;
    },
    bcs_mem_far(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      const v2 = words[0xc];
      if (v2 !== 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetchNext(e);
      return e.next;
    },
    bne_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      const v2 = words[0xa];
      if ((v2 === 0 ? 1 : 0) === 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetch(v1);
      return e.next;
    },
    bne_mem_far(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      const v2 = words[0xa];
      if ((v2 === 0 ? 1 : 0) === 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetchNext(e);
      return e.next;
    },
    beq_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      const v2 = words[0xa];
      if (v2 === 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetch(v1);
      return e.next;
    },
    beq_mem_far(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      const v2 = words[0xa];
      if (v2 === 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetchNext(e);
      return e.next;
    },
    bvc_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      const v2 = words[0xb];
      if ((v2 < 0 ? 1 : 0) === 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetch(v1);
      return e.next;
    },
    bvc_mem_far(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      const v2 = words[0xb];
      if ((v2 < 0 ? 1 : 0) === 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetchNext(e);
      return e.next;
    },
    bvs_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      const v2 = words[0xb];
      if (v2 < 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetch(v1);
      return e.next;
    },
    bvs_mem_far(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      const v2 = words[0xb];
      if (v2 < 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetchNext(e);
      return e.next;
    },
    bpl_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      const v2 = words[9];
      if ((v2 < 0 ? 1 : 0) === 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetch(v1);
      return e.next;
    },
    bpl_mem_far(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      const v2 = words[9];
      if ((v2 < 0 ? 1 : 0) === 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetchNext(e);
      return e.next;
    },
    bmi_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      const v2 = words[9];
      if (v2 < 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetch(v1);
      return e.next;
    },
    bmi_mem_far(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      const v2 = words[9];
      if (v2 < 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetchNext(e);
      return e.next;
    },
    bge_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      const v2 = words[9];
      const v3 = words[0xb];
      if (((v2 ^ v3) < 0 ? 1 : 0) === 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetch(v1);
      return e.next;
    },
    bge_mem_far(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      const v2 = words[9];
      const v3 = words[0xb];
      if (((v2 ^ v3) < 0 ? 1 : 0) === 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetchNext(e);
      return e.next;
    },
    blt_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      const v2 = words[9];
      const v3 = words[0xb];
      if ((v2 ^ v3) < 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetch(v1);
      return e.next;
    },
    blt_mem_far(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      const v2 = words[9];
      const v3 = words[0xb];
      if ((v2 ^ v3) < 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetchNext(e);
      return e.next;
    },
    bgt_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      const v2 = words[9];
      const v3 = words[0xb];
      const v4 = words[0xa];
      if ((((v2 ^ v3) < 0 ? 1 : 0) | (v4 === 0 ? 1 : 0)) === 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetch(v1);
      return e.next;
    },
    bgt_mem_far(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      const v2 = words[9];
      const v3 = words[0xb];
      const v4 = words[0xa];
      if ((((v2 ^ v3) < 0 ? 1 : 0) | (v4 === 0 ? 1 : 0)) === 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetchNext(e);
      return e.next;
    },
    ble_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      const v2 = words[9];
      const v3 = words[0xb];
      const v4 = words[0xa];
      if ((((v2 ^ v3) < 0 ? 1 : 0) | (v4 === 0 ? 1 : 0)) !== 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetch(v1);
      return e.next;
    },
    ble_mem_far(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      const v2 = words[9];
      const v3 = words[0xb];
      const v4 = words[0xa];
      if ((((v2 ^ v3) < 0 ? 1 : 0) | (v4 === 0 ? 1 : 0)) !== 0) {
        if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
        const next = core.jump(e, v1 & -2);
        return next;
      }
      core.fetchNext(e);
      return e.next;
    },
    jsr_mem_advanced(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
      const next = core.jump(e, v1 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      const v2 = words[7];
      if ((v2 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v2);
      words[7] = (v2 + -4) | 0;
      const v3 = ((v2 + -4) | 0) & core.addressMask;
      core.write32(e, v3, e.following);
      return next;
    },
    jsr_mem_normal(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
      const next = core.jump(e, v1 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      const v2 = words[7];
      if ((v2 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v2);
      words[7] = (v2 + -2) | 0;
      const v3 = ((v2 + -2) | 0) & core.addressMask;
      core.write16(e, v3, (e.following << 0x10) >>> 16);
      return next;
    },
    jsr_mem_far_advanced(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
      const next = core.jump(e, v1 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      const v2 = words[7];
      if ((v2 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v2);
      words[7] = (v2 + -4) | 0;
      const v3 = ((v2 + -4) | 0) & core.addressMask;
      core.write32(e, v3, e.following);
      return next;
    },
    jsr_mem_far_normal(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
      const next = core.jump(e, v1 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      const v2 = words[7];
      if ((v2 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v2);
      words[7] = (v2 + -2) | 0;
      const v3 = ((v2 + -2) | 0) & core.addressMask;
      core.write16(e, v3, (e.following << 0x10) >>> 16);
      return next;
    },
    jmp_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
      const next = core.jump(e, v1 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
    jmp_mem_far(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.ticks += 1;
      if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
      const next = core.jump(e, v1 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
    jmp_vector_advanced(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'address', v1);
      const v2 = core.read32(e, v1);
      const v3 = v2 & core.addressMask;
      core.ticks += 1;
      if ((v3 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v3);
      const next = core.jump(e, v3 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
    jmp_vector_normal(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'address', v1);
      const v2 = core.read16(e, v1) << 16;
      const v3 = (v2 >>> 0x10) | 0;
      core.ticks += 1;
      if ((v3 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v3);
      const next = core.jump(e, v3 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
    jsr_vector_advanced(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'address', v1);
      const v2 = core.read32(e, v1);
      const v3 = v2 & core.addressMask;
      const v4 = words[7];
      if ((v4 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v4);
      words[7] = (v4 + -4) | 0;
      const v5 = ((v4 + -4) | 0) & core.addressMask;
      core.write32(e, v5, e.following);
      if ((v3 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v3);
      const next = core.jump(e, v3 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
    jsr_vector_normal(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      core.fetchNext(e);
      if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'address', v1);
      const v2 = core.read16(e, v1) << 16;
      const v3 = (v2 >>> 0x10) | 0;
      const v4 = words[7];
      if ((v4 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v4);
      words[7] = (v4 + -2) | 0;
      const v5 = ((v4 + -2) | 0) & core.addressMask;
      core.write16(e, v5, (e.following << 0x10) >>> 16);
      if ((v3 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v3);
      const next = core.jump(e, v3 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
    rts_advanced(e) {
      core.fetchNext(e);
      const v0 = words[7];
      if ((v0 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v0);
      words[7] = (v0 + 4) | 0;
      const v1 = v0 & core.addressMask;
      const v2 = core.read32(e, v1);
      const v3 = v2 & core.addressMask;
      core.ticks += 1;
      if ((v3 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v3);
      const next = core.jump(e, v3 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
    rts_normal(e) {
      core.fetchNext(e);
      const v0 = words[7];
      if ((v0 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v0);
      words[7] = (v0 + 2) | 0;
      const v1 = v0 & core.addressMask;
      const v2 = core.read16(e, v1) << 16;
      const v3 = (v2 >>> 0x10) | 0;
      core.ticks += 1;
      if ((v3 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v3);
      const next = core.jump(e, v3 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
    rte(e) {
      core.fetchNext(e);
      e.detours = true;
      core.popExr(e);
      const v0 = words[7];
      if ((v0 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v0);
      words[7] = (v0 + 4) | 0;
      const v1 = v0 & core.addressMask;
      const v2 = core.read32(e, v1);
      words[0xe] = ((v2 >>> 0x18) | 0) & 0xd0;
      words[0xd] = ((v2 >>> 0x18) | 0) << 0x17;
      words[9] = ((v2 >>> 0x18) | 0) << 0x1c;
      words[0xa] = (((v2 >>> 0x18) | 0) ^ -1) & 4;
      words[0xb] = ((v2 >>> 0x18) | 0) << 0x1e;
      words[0xc] = ((v2 >>> 0x18) | 0) & 1;
      const v3 = v2 & core.addressMask;
      core.leave();
      core.ticks += 1;
      if ((v3 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v3);
      const next = core.jump(e, v3 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
    trapa_advanced(e) {
      const v0 = (e.immediate + 8) | 0;
      e.detours = true;
      core.accept(v0);
      const v1 = Math.imul(v0, 4) | 0;
      core.fetchNext(e);
      core.ticks += 1;
      const v2 = words[0xe];
      const v3 = words[0xd];
      const v4 = words[9];
      const v5 = words[0xa];
      const v6 = words[0xb];
      const v7 = words[0xc];
      const v8 =
        v2 |
        (((v3 >>> 0x17) | 0) & 0x20) |
        (((v4 >>> 0x1c) | 0) & 8) |
        ((v5 === 0 ? 1 : 0) << 2) |
        (((v6 >>> 0x1e) | 0) & 2) |
        v7;
      const v9 = words[7];
      if ((v9 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v9);
      words[7] = (v9 + -4) | 0;
      const v10 = ((v9 + -4) | 0) & core.addressMask;
      core.write16(e, (v10 + 2) | 0, (e.following << 0x10) >>> 16);
      core.write16(e, v10, ((v8 << 0x18) | (e.following & 0xff0000)) >>> 16);
      core.enter(e);
      const v11 = core.read32(e, v1);
      const v12 = v11 & core.addressMask;
      core.checkVector(v12);
      core.ticks += 1;
      if ((v12 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v12);
      const next = core.jump(e, v12 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
    trapa_normal(e) {
      const v0 = (e.immediate + 8) | 0;
      e.detours = true;
      core.accept(v0);
      const v1 = Math.imul(v0, 2) | 0;
      core.fetchNext(e);
      core.ticks += 1;
      const v2 = words[0xe];
      const v3 = words[0xd];
      const v4 = words[9];
      const v5 = words[0xa];
      const v6 = words[0xb];
      const v7 = words[0xc];
      const v8 =
        v2 |
        (((v3 >>> 0x17) | 0) & 0x20) |
        (((v4 >>> 0x1c) | 0) & 8) |
        ((v5 === 0 ? 1 : 0) << 2) |
        (((v6 >>> 0x1e) | 0) & 2) |
        v7;
      const v9 = words[7];
      if ((v9 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v9);
      words[7] = (v9 + -4) | 0;
      const v10 = ((v9 + -4) | 0) & core.addressMask;
      core.write16(e, (v10 + 2) | 0, (e.following << 0x10) >>> 16);
      core.write16(e, v10, ((v8 << 0x18) | (v8 << 0x10)) >>> 16);
      core.enter(e);
      const v11 = core.read16(e, v1) << 16;
      const v12 = (v11 >>> 0x10) | 0;
      core.checkVector(v12);
      core.ticks += 1;
      if ((v12 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v12);
      const next = core.jump(e, v12 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
    nop(e) {
      core.fetchNext(e);
      return e.next;
    },
    sleep(e) {
      core.fetchNext(e);
      core.ticks += 1;
      e.detours = true;
      core.sleep();
      return e.next;
    },
    orc_ccr(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[0xe];
      const v2 = words[0xd];
      const v3 = words[9];
      const v4 = words[0xa];
      const v5 = words[0xb];
      const v6 = words[0xc];
      const v7 =
        v1 |
        (((v2 >>> 0x17) | 0) & 0x20) |
        (((v3 >>> 0x1c) | 0) & 8) |
        ((v4 === 0 ? 1 : 0) << 2) |
        (((v5 >>> 0x1e) | 0) & 2) |
        v6;
      const v8 = v7 | ((v0 >>> 0x18) | 0);
      const v9 = words[0xe];
      words[0xe] = v8 & 0xd0;
      words[0xd] = v8 << 0x17;
      words[9] = v8 << 0x1c;
      words[0xa] = (v8 ^ -1) & 4;
      words[0xb] = v8 << 0x1e;
      words[0xc] = v8 & 1;
      core.changeMasks(v8 & (v9 ^ -1) & 0xc0);
      return e.next;
    },
    xorc_ccr(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[0xe];
      const v2 = words[0xd];
      const v3 = words[9];
      const v4 = words[0xa];
      const v5 = words[0xb];
      const v6 = words[0xc];
      const v7 =
        v1 |
        (((v2 >>> 0x17) | 0) & 0x20) |
        (((v3 >>> 0x1c) | 0) & 8) |
        ((v4 === 0 ? 1 : 0) << 2) |
        (((v5 >>> 0x1e) | 0) & 2) |
        v6;
      const v8 = v7 ^ ((v0 >>> 0x18) | 0);
      const v9 = words[0xe];
      words[0xe] = v8 & 0xd0;
      words[0xd] = v8 << 0x17;
      words[9] = v8 << 0x1c;
      words[0xa] = (v8 ^ -1) & 4;
      words[0xb] = v8 << 0x1e;
      words[0xc] = v8 & 1;
      core.changeMasks(v8 & (v9 ^ -1) & 0xc0);
      return e.next;
    },
    andc_ccr(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = words[0xe];
      const v2 = words[0xd];
      const v3 = words[9];
      const v4 = words[0xa];
      const v5 = words[0xb];
      const v6 = words[0xc];
      const v7 =
        v1 |
        (((v2 >>> 0x17) | 0) & 0x20) |
        (((v3 >>> 0x1c) | 0) & 8) |
        ((v4 === 0 ? 1 : 0) << 2) |
        (((v5 >>> 0x1e) | 0) & 2) |
        v6;
      const v8 = v7 & ((v0 >>> 0x18) | 0);
      const v9 = words[0xe];
      words[0xe] = v8 & 0xd0;
      words[0xd] = v8 << 0x17;
      words[9] = v8 << 0x1c;
      words[0xa] = (v8 ^ -1) & 4;
      words[0xb] = v8 << 0x1e;
      words[0xc] = v8 & 1;
      core.changeMasks(v8 & (v9 ^ -1) & 0xc0);
      return e.next;
    },
    ldc_ccr(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = (v0 >>> 0x18) | 0;
      const v2 = words[0xe];
      words[0xe] = v1 & 0xd0;
      words[0xd] = v1 << 0x17;
      words[9] = v1 << 0x1c;
      words[0xa] = (v1 ^ -1) & 4;
      words[0xb] = v1 << 0x1e;
      words[0xc] = v1 & 1;
      core.changeMasks(v1 & (v2 ^ -1) & 0xc0);
      return e.next;
    },
    ldc_reg_ccr(e) {
      core.fetchNext(e);
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << e.pad);
      const v2 = (v1 >>> 0x18) | 0;
      const v3 = words[0xe];
      words[0xe] = v2 & 0xd0;
      words[0xd] = v2 << 0x17;
      words[9] = v2 << 0x1c;
      words[0xa] = (v2 ^ -1) & 4;
      words[0xb] = v2 << 0x1e;
      words[0xc] = v2 & 1;
      core.changeMasks(v2 & (v3 ^ -1) & 0xc0);
      return e.next;
    },
    stc_ccr_reg(e) {
      core.fetchNext(e);
      const v0 = words[0xe];
      const v1 = words[0xd];
      const v2 = words[9];
      const v3 = words[0xa];
      const v4 = words[0xb];
      const v5 = words[0xc];
      const v6 =
        v0 |
        (((v1 >>> 0x17) | 0) & 0x20) |
        (((v2 >>> 0x1c) | 0) & 8) |
        ((v3 === 0 ? 1 : 0) << 2) |
        (((v4 >>> 0x1e) | 0) & 2) |
        v5;
      const v7 = v6 << 0x18;
      const v8 = words[e.d];
      const v9 = v8 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v9 | ((v7 >>> e.dShift) | 0);
      return e.next;
    },
    ldc_w_mem_ccr(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      if ((v1 & 1) !== 0)
        core.hazard(e, ((e.a === 7 ? 1 : 0) & v0) !== 0 ? 'cpu-odd-stack-pointer' : 'cpu-odd-address', 'address', v1);
      core.fetchNext(e);
      const v2 = core.read16(e, v1) << 16;
      const v3 = (v2 >>> 0x18) | 0;
      const v4 = words[0xe];
      words[0xe] = v3 & 0xd0;
      words[0xd] = v3 << 0x17;
      words[9] = v3 << 0x1c;
      words[0xa] = (v3 ^ -1) & 4;
      words[0xb] = v3 << 0x1e;
      words[0xc] = v3 & 1;
      core.changeMasks(v3 & (v4 ^ -1) & 0xc0);
      return e.next;
    },
    ldc_w_inc_ccr(e) {
      const v0 = words[e.a];
      const v1 = (v0 + 2) | 0;
      const v2 = v0 & core.addressMask;
      words[e.a] = v1;
      if ((v2 & 1) !== 0)
        core.hazard(e, ((e.a === 7 ? 1 : 0) & v0) !== 0 ? 'cpu-odd-stack-pointer' : 'cpu-odd-address', 'address', v2);
      core.fetchNext(e);
      core.ticks += 1;
      const v3 = core.read16(e, v2) << 16;
      const v4 = (v3 >>> 0x18) | 0;
      const v5 = words[0xe];
      words[0xe] = v4 & 0xd0;
      words[0xd] = v4 << 0x17;
      words[9] = v4 << 0x1c;
      words[0xa] = (v4 ^ -1) & 4;
      words[0xb] = v4 << 0x1e;
      words[0xc] = v4 & 1;
      core.changeMasks(v4 & (v5 ^ -1) & 0xc0);
      return e.next;
    },
    stc_w_ccr_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      if ((v1 & 1) !== 0)
        core.hazard(e, ((e.a === 7 ? 1 : 0) & v0) !== 0 ? 'cpu-odd-stack-pointer' : 'cpu-odd-address', 'address', v1);
      core.fetchNext(e);
      const v2 = words[0xe];
      const v3 = words[0xd];
      const v4 = words[9];
      const v5 = words[0xa];
      const v6 = words[0xb];
      const v7 = words[0xc];
      const v8 =
        v2 |
        (((v3 >>> 0x17) | 0) & 0x20) |
        (((v4 >>> 0x1c) | 0) & 8) |
        ((v5 === 0 ? 1 : 0) << 2) |
        (((v6 >>> 0x1e) | 0) & 2) |
        v7;
      const v9 = v8 << 0x18;
      const v10 = (Math.imul((v9 >>> 0x18) | 0, 0x101) | 0) << 0x10;
      core.write16(e, v1, v10 >>> 16);
      return e.next;
    },
    stc_w_ccr_dec(e) {
      const v0 = words[e.a];
      const v1 = (v0 + -2) | 0;
      const v2 = v1 & core.addressMask;
      words[e.a] = v1;
      if ((v2 & 1) !== 0)
        core.hazard(e, ((e.a === 7 ? 1 : 0) & v0) !== 0 ? 'cpu-odd-stack-pointer' : 'cpu-odd-address', 'address', v2);
      core.fetchNext(e);
      core.ticks += 1;
      const v3 = words[0xe];
      const v4 = words[0xd];
      const v5 = words[9];
      const v6 = words[0xa];
      const v7 = words[0xb];
      const v8 = words[0xc];
      const v9 =
        v3 |
        (((v4 >>> 0x17) | 0) & 0x20) |
        (((v5 >>> 0x1c) | 0) & 8) |
        ((v6 === 0 ? 1 : 0) << 2) |
        (((v7 >>> 0x1e) | 0) & 2) |
        v8;
      const v10 = v9 << 0x18;
      const v11 = (Math.imul((v10 >>> 0x18) | 0, 0x101) | 0) << 0x10;
      core.write16(e, v2, v11 >>> 16);
      return e.next;
    },
    orc_exr(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      e.detours = true;
      const v1 = core.readExr();
      const v2 = v1 | ((v0 >>> 0x18) | 0);
      core.writeExr(v2);
      return e.next;
    },
    xorc_exr(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      e.detours = true;
      const v1 = core.readExr();
      const v2 = v1 ^ ((v0 >>> 0x18) | 0);
      core.writeExr(v2);
      return e.next;
    },
    andc_exr(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      e.detours = true;
      const v1 = core.readExr();
      const v2 = v1 & ((v0 >>> 0x18) | 0);
      core.writeExr(v2);
      return e.next;
    },
    ldc_exr(e) {
      core.fetchNext(e);
      const v0 = e.immediate << e.pad;
      const v1 = (v0 >>> 0x18) | 0;
      e.detours = true;
      core.writeExr(v1);
      return e.next;
    },
    ldc_reg_exr(e) {
      core.fetchNext(e);
      const v0 = words[e.s];
      const v1 = (v0 << e.sShift) & (-1 << e.pad);
      const v2 = (v1 >>> 0x18) | 0;
      e.detours = true;
      core.writeExr(v2);
      return e.next;
    },
    stc_exr_reg(e) {
      core.fetchNext(e);
      e.detours = true;
      const v0 = core.readExr();
      const v1 = v0 << 0x18;
      const v2 = words[e.d];
      const v3 = v2 & ((((-1 << e.pad) >>> e.dShift) | 0) ^ -1);
      words[e.d] = v3 | ((v1 >>> e.dShift) | 0);
      return e.next;
    },
    ldc_w_mem_exr(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      if ((v1 & 1) !== 0)
        core.hazard(e, ((e.a === 7 ? 1 : 0) & v0) !== 0 ? 'cpu-odd-stack-pointer' : 'cpu-odd-address', 'address', v1);
      core.fetchNext(e);
      const v2 = core.read16(e, v1) << 16;
      const v3 = (v2 >>> 0x18) | 0;
      e.detours = true;
      core.writeExr(v3);
      return e.next;
    },
    ldc_w_inc_exr(e) {
      const v0 = words[e.a];
      const v1 = (v0 + 2) | 0;
      const v2 = v0 & core.addressMask;
      words[e.a] = v1;
      if ((v2 & 1) !== 0)
        core.hazard(e, ((e.a === 7 ? 1 : 0) & v0) !== 0 ? 'cpu-odd-stack-pointer' : 'cpu-odd-address', 'address', v2);
      core.fetchNext(e);
      core.ticks += 1;
      const v3 = core.read16(e, v2) << 16;
      const v4 = (v3 >>> 0x18) | 0;
      e.detours = true;
      core.writeExr(v4);
      return e.next;
    },
    stc_w_exr_mem(e) {
      const v0 = words[e.a];
      const v1 = ((v0 + e.offset) | 0) & core.addressMask;
      if ((v1 & 1) !== 0)
        core.hazard(e, ((e.a === 7 ? 1 : 0) & v0) !== 0 ? 'cpu-odd-stack-pointer' : 'cpu-odd-address', 'address', v1);
      core.fetchNext(e);
      e.detours = true;
      const v2 = core.readExr();
      const v3 = v2 << 0x18;
      const v4 = (Math.imul((v3 >>> 0x18) | 0, 0x101) | 0) << 0x10;
      core.write16(e, v1, v4 >>> 16);
      return e.next;
    },
    stc_w_exr_dec(e) {
      const v0 = words[e.a];
      const v1 = (v0 + -2) | 0;
      const v2 = v1 & core.addressMask;
      words[e.a] = v1;
      if ((v2 & 1) !== 0)
        core.hazard(e, ((e.a === 7 ? 1 : 0) & v0) !== 0 ? 'cpu-odd-stack-pointer' : 'cpu-odd-address', 'address', v2);
      core.fetchNext(e);
      core.ticks += 1;
      e.detours = true;
      const v3 = core.readExr();
      const v4 = v3 << 0x18;
      const v5 = (Math.imul((v4 >>> 0x18) | 0, 0x101) | 0) << 0x10;
      core.write16(e, v2, v5 >>> 16);
      return e.next;
    },
    reset_advanced(e) {
      const v0 = core.read32(e, 0);
      const v1 = v0 & core.addressMask;
      e.detours = true;
      core.checkVector(v1);
      core.ticks += 1;
      if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
      const next = core.jump(e, v1 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
    reset_normal(e) {
      const v0 = core.read16(e, 0) << 16;
      const v1 = (v0 >>> 0x10) | 0;
      e.detours = true;
      core.checkVector(v1);
      core.ticks += 1;
      if ((v1 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v1);
      const next = core.jump(e, v1 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
    interrupt_advanced(e) {
      e.detours = true;
      core.accept(e.immediate);
      const v0 = Math.imul(e.immediate, 4) | 0;
      core.fetch((e.following + 2) | 0);
      core.ticks += 1;
      const v1 = words[0xe];
      const v2 = words[0xd];
      const v3 = words[9];
      const v4 = words[0xa];
      const v5 = words[0xb];
      const v6 = words[0xc];
      const v7 =
        v1 |
        (((v2 >>> 0x17) | 0) & 0x20) |
        (((v3 >>> 0x1c) | 0) & 8) |
        ((v4 === 0 ? 1 : 0) << 2) |
        (((v5 >>> 0x1e) | 0) & 2) |
        v6;
      const v8 = words[7];
      if ((v8 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v8);
      words[7] = (v8 + -4) | 0;
      const v9 = ((v8 + -4) | 0) & core.addressMask;
      core.write16(e, (v9 + 2) | 0, (e.following << 0x10) >>> 16);
      core.write16(e, v9, ((v7 << 0x18) | (e.following & 0xff0000)) >>> 16);
      core.enter(e);
      const v10 = core.read32(e, v0);
      const v11 = v10 & core.addressMask;
      core.checkVector(v11);
      core.ticks += 1;
      if ((v11 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v11);
      const next = core.jump(e, v11 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
    interrupt_normal(e) {
      e.detours = true;
      core.accept(e.immediate);
      const v0 = Math.imul(e.immediate, 2) | 0;
      core.fetch((e.following + 2) | 0);
      core.ticks += 1;
      const v1 = words[0xe];
      const v2 = words[0xd];
      const v3 = words[9];
      const v4 = words[0xa];
      const v5 = words[0xb];
      const v6 = words[0xc];
      const v7 =
        v1 |
        (((v2 >>> 0x17) | 0) & 0x20) |
        (((v3 >>> 0x1c) | 0) & 8) |
        ((v4 === 0 ? 1 : 0) << 2) |
        (((v5 >>> 0x1e) | 0) & 2) |
        v6;
      const v8 = words[7];
      if ((v8 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v8);
      words[7] = (v8 + -4) | 0;
      const v9 = ((v8 + -4) | 0) & core.addressMask;
      core.write16(e, (v9 + 2) | 0, (e.following << 0x10) >>> 16);
      core.write16(e, v9, ((v7 << 0x18) | (v7 << 0x10)) >>> 16);
      core.enter(e);
      const v10 = core.read16(e, v0) << 16;
      const v11 = (v10 >>> 0x10) | 0;
      core.checkVector(v11);
      core.ticks += 1;
      if ((v11 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v11);
      const next = core.jump(e, v11 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
    wake_advanced(e) {
      e.detours = true;
      core.accept(e.immediate);
      const v0 = Math.imul(e.immediate, 4) | 0;
      core.ticks += 2;
      const v1 = words[0xe];
      const v2 = words[0xd];
      const v3 = words[9];
      const v4 = words[0xa];
      const v5 = words[0xb];
      const v6 = words[0xc];
      const v7 =
        v1 |
        (((v2 >>> 0x17) | 0) & 0x20) |
        (((v3 >>> 0x1c) | 0) & 8) |
        ((v4 === 0 ? 1 : 0) << 2) |
        (((v5 >>> 0x1e) | 0) & 2) |
        v6;
      const v8 = words[7];
      if ((v8 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v8);
      words[7] = (v8 + -4) | 0;
      const v9 = ((v8 + -4) | 0) & core.addressMask;
      core.write16(e, (v9 + 2) | 0, (e.following << 0x10) >>> 16);
      core.write16(e, v9, ((v7 << 0x18) | (e.following & 0xff0000)) >>> 16);
      core.enter(e);
      const v10 = core.read32(e, v0);
      const v11 = v10 & core.addressMask;
      core.checkVector(v11);
      core.ticks += 1;
      if ((v11 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v11);
      const next = core.jump(e, v11 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
    wake_normal(e) {
      e.detours = true;
      core.accept(e.immediate);
      const v0 = Math.imul(e.immediate, 2) | 0;
      core.ticks += 2;
      const v1 = words[0xe];
      const v2 = words[0xd];
      const v3 = words[9];
      const v4 = words[0xa];
      const v5 = words[0xb];
      const v6 = words[0xc];
      const v7 =
        v1 |
        (((v2 >>> 0x17) | 0) & 0x20) |
        (((v3 >>> 0x1c) | 0) & 8) |
        ((v4 === 0 ? 1 : 0) << 2) |
        (((v5 >>> 0x1e) | 0) & 2) |
        v6;
      const v8 = words[7];
      if ((v8 & 1) !== 0) core.hazard(e, 'cpu-odd-stack-pointer', 'SP', v8);
      words[7] = (v8 + -4) | 0;
      const v9 = ((v8 + -4) | 0) & core.addressMask;
      core.write16(e, (v9 + 2) | 0, (e.following << 0x10) >>> 16);
      core.write16(e, v9, ((v7 << 0x18) | (v7 << 0x10)) >>> 16);
      core.enter(e);
      const v10 = core.read16(e, v0) << 16;
      const v11 = (v10 >>> 0x10) | 0;
      core.checkVector(v11);
      core.ticks += 1;
      if ((v11 & 1) !== 0) core.hazard(e, 'cpu-odd-address', 'target', v11);
      const next = core.jump(e, v11 & -2);
      if (core.prefetched === 0xffff) core.runAway('jump', next.address);
      return next;
    },
  };
}
