import type { Contents } from './image';
import { RecordReader, type RecordSyntax } from './records';

const SYNTAX: RecordSyntax = { title: 'an S-record', mark: /^S(?:\d|$)/i, uncounted: 1, sum: 0xff };

/** Bytes in the address field, by record type. S4 is reserved. */
const ADDRESS_BYTES = [2, 2, 3, 4, 0, 2, 3, 4, 3, 2];

export function readSrec(name: string, bytes: Uint8Array): Contents {
  const records = new RecordReader(name, bytes, SYNTAX);
  let entry = 0;
  let complete = true;
  let sinceEnd = 0;
  let sinceCount = 0;
  while (records.next()) {
    const type = Number(records.mark[1]);
    const size = ADDRESS_BYTES[type] || records.fail(`S${type} is not a record type`);
    if (records.length < size + 2) records.fail(`an S${type} record needs an address of ${size} bytes`);
    const address = records.field(1, size);
    // The checksum leaves out the type, so a data record with a damaged type must not pass for one that is ignored.
    if (type === 0 ? address !== 0 && sinceEnd > 0 : type >= 7 && records.length > size + 2) {
      records.fail(`this S${type} record looks like data: its type is damaged`);
    }
    if (type === 0) {
      complete = false;
    } else if (type <= 3) {
      records.load(address, 1 + size, records.length - size - 2);
      sinceEnd++;
      sinceCount++;
      complete = false;
    } else if (type <= 6) {
      // Some tools widen the count instead of changing the type. In joined files it may or may not start afresh.
      const width = records.length - 2;
      const count = records.field(1, width);
      if (count !== sinceCount % 256 ** width && count !== sinceEnd % 256 ** width) {
        records.fail(`the file should have ${count} data records up to here, but has ${sinceCount}`);
      }
      sinceCount = 0;
      // A right count proves that nothing is missing, and tools leave out the end record when there is no entry.
      complete = true;
    } else {
      entry ||= address;
      sinceEnd = sinceCount = 0;
      complete = true;
    }
  }
  if (!complete) records.fail('the file is cut off: no end record (S7, S8 or S9) follows this line');
  return records.finish(entry);
}
