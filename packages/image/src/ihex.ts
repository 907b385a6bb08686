import { formatHex } from '@h8s/bus';
import type { Contents } from './image';
import { RecordReader, type RecordSyntax } from './records';

const SYNTAX: RecordSyntax = { title: 'an Intel HEX record', mark: /^:/, uncounted: 5, sum: 0 };

export const RECORD = { data: 0, end: 1, segment: 2, startSegment: 3, linear: 4, startLinear: 5 } as const;

/** Data bytes, by record type. */
const DATA_BYTES = [undefined, 0, 2, 4, 2, 4];
const DATA = 4;

export function readIhex(name: string, bytes: Uint8Array): Contents {
  const records = new RecordReader(name, bytes, SYNTAX);
  let entry = 0;
  let base = 0;
  let segmented = false;
  let complete = true;
  while (records.next()) {
    const count = records.field(0, 1);
    const offset = records.field(1, 2);
    const type = records.field(3, 1);
    if (type >= DATA_BYTES.length) records.fail(`${formatHex(type)} is not a record type`);
    if (type !== RECORD.data && count !== DATA_BYTES[type]) {
      records.fail(`a record of type 0${type} has ${DATA_BYTES[type]} data bytes, not ${count}`);
    }
    complete = type === RECORD.end;
    switch (type) {
      case RECORD.data: {
        // An offset wraps within its segment, but carries into a linear base.
        const beforeWrap = segmented ? Math.min(count, 0x10000 - offset) : count;
        records.load(base + offset, DATA, beforeWrap);
        records.load(base, DATA + beforeWrap, count - beforeWrap);
        break;
      }
      case RECORD.end:
        // The 8-bit form of the format gives its start address here. Another file may follow.
        entry ||= offset;
        base = 0;
        segmented = false;
        break;
      case RECORD.segment:
      case RECORD.linear:
        segmented = type === RECORD.segment;
        base = records.field(DATA, 2) * (segmented ? 0x10 : 0x10000);
        break;
      case RECORD.startSegment:
        entry ||= records.field(DATA, 2) * 0x10 + records.field(DATA + 2, 2);
        break;
      case RECORD.startLinear:
        entry ||= records.field(DATA, 4);
    }
  }
  if (!complete) records.fail('the file is cut off: no end record (:00000001FF) follows this line');
  return records.finish(entry);
}
