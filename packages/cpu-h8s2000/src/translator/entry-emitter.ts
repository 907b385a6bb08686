import { Entry } from '../engine/code-cache';
import type { Core } from '../engine/core';
import { Page, Word } from '../engine/layout';
import { and, equal, type Formula, isZero, or } from '../isa/formula';
import { Flag, type Service } from '../isa/machine';
import { perform } from '../isa/meaning';
import { SEQUENCES } from '../isa/table';
import { Emitter, type Ending } from './emitter';
import { storeWord } from './layout';
import type { Path } from './path';

/** Writes the entry sequence of an interrupt that is on loan, for any vector and return address. */
export class EntryEmitter extends Emitter {
  /** `masks` are the bits of CCR that it sets. */
  constructor(
    core: Core,
    path: Path,
    private readonly masks: Formula,
  ) {
    super(core, path, new Entry(0), SEQUENCES.interrupt);
  }

  emitEntry(vector: Formula, following: Formula): Ending {
    this.path.begin();
    perform(this, this.form, { ...this.entry, immediate: vector, following });
    this.noteStack();
    return this.ending;
  }

  /** The frame is stored after the vector has been read, which is the same unless the vector is in RAM. */
  override read(address: Formula, bytes: number): Formula {
    this.refuseIf(and(this.page(address), Page.Ram));
    return super.read(address, bytes);
  }

  override call(service: Service, argument: Formula = 0): Formula {
    if (service === 'accept') this.stores.push(storeWord(Word.Vector, argument));
    else if (service === 'checkVector') this.refuseIf(or(isZero(argument), equal(argument, this.addressMask)));
    else if (service === 'enter') {
      this.setFlag(Flag.Rest, or(this.flag(Flag.Rest), this.masks));
      this.stores.push(storeWord(Word.LateMask, 0));
    } else return super.call(service);
    return 0;
  }
}
