// Generated code notes exceptions in a journal, for an observer that can hear of them late.

import type { Core } from '../engine/core';
import { Word } from '../engine/layout';
import { add, type Formula, mul } from '../isa/formula';
import { type Code, store, when } from './code';
import { Journal, JOURNAL_AT, JOURNAL_SIZE, loadWord, storeWord } from './layout';

const EVENTS = ['request', 'exception', 'return'] as const;

/** Code that adds a record, if a journal is being kept. */
export function note(kind: Journal, vector: Formula, tick: Formula): Code {
  const end = loadWord(Word.Journal);
  return when(end, [
    store(4, 0, add(mul(vector, Journal.Kinds), kind), end),
    store(4, 4, tick, end),
    storeWord(Word.Journal, add(end, Journal.Bytes)),
  ]);
}

export class JournalReader {
  private readonly records: Int32Array;

  constructor(
    private readonly core: Core,
    buffer: ArrayBuffer,
  ) {
    this.records = new Int32Array(buffer, JOURNAL_AT, JOURNAL_SIZE / 4);
  }

  /** Generated code is about to run. */
  open(): void {
    const { core } = this;
    core.words[Word.Journal] = core.late === undefined ? 0 : JOURNAL_AT;
  }

  /** Tells the observer what generated code has noted. */
  deliver(): void {
    const { core, records } = this;
    const length = (core.words[Word.Journal] - JOURNAL_AT) / 4;
    core.words[Word.Journal] = JOURNAL_AT;
    for (let index = 0; index < length; index += 2) {
      const record = records[index];
      core.late?.(EVENTS[record % Journal.Kinds], (record / Journal.Kinds) | 0, core.base + records[index + 1]);
    }
  }
}
