import type { Cursor } from './binary-file';
import type { Dwarf, Unit } from './dwarf';

const DW_LNCT_path = 1;
const DW_LNCT_directory_index = 2;

/** Either kind of separator and root counts, whichever system this runs on. */
function joinPath(directory: string, path: string): string {
  const absolute = /^(?:[a-z]:)?[/\\]/i.test(path);
  const joined = absolute || directory === '' ? path : `${directory.replace(/[/\\]$/, '')}/${path}`;
  return (
    joined
      .split('/')
      .filter((step) => step !== '.')
      .join('/') || '.'
  );
}

/** The header of one DWARF line table. Making it leaves the unit at the first opcode. */
export class LineHeader {
  readonly instructionBytes: number;
  readonly lineBase: number;
  readonly lineRange: number;
  readonly opcodeBase: number;
  /** Operands of each standard opcode, from opcode 1. */
  readonly operandCounts: number[];
  /** By file number, joined with their directories. Before version 5 there is no file 0. */
  readonly files: (string | undefined)[] = [];
  private readonly directories: string[] = [];

  constructor(
    private readonly dwarf: Dwarf,
    private readonly unit: Unit,
    compilationDirectory: string,
  ) {
    const { body, version, offsetSize } = unit;
    if (version === 5) unit.addressSize = body.take(2).uint(1);
    const header = body.take(body.uint(offsetSize));
    this.instructionBytes = header.uint(1);
    // Operations in an instruction (from version 4), and whether a row starts as a statement.
    header.skip(version >= 4 ? 2 : 1);
    this.lineBase = header.int(1);
    this.lineRange = header.uint(1) || header.damaged('its line range is 0');
    this.opcodeBase = header.uint(1) || header.damaged('its opcode base is 0');
    this.operandCounts = Array.from({ length: this.opcodeBase - 1 }, () => header.uint(1));
    if (version === 5) {
      this.readEntries(header, (path) => this.directories.push(this.join(header, 0, path)));
      this.readEntries(header, (path, directory) => this.files.push(this.join(header, directory, path)));
    } else {
      this.directories.push(compilationDirectory);
      for (let path; (path = header.string());) this.directories.push(this.join(header, 0, path));
      this.files.push(undefined);
      for (let path; (path = header.string());) this.addFile(header, path);
    }
  }

  /** Reads what follows a file's name before version 5: its directory, time and length. */
  addFile(data: Cursor, path: string): void {
    const [directory] = [data.leb(), data.leb(), data.leb()];
    this.files.push(this.join(data, directory, path));
  }

  private join(data: Cursor, index: number, path: string): string {
    const directory = this.directories[index] ?? (index === 0 ? '' : data.damaged(`it has no directory ${index}`));
    data.file.spend(directory.length);
    return joinPath(directory, path);
  }

  private readEntries(header: Cursor, add: (path: string, directory: number) => void): void {
    const columns = Array.from({ length: header.uint(1) }, () => [header.leb(), header.leb()]);
    for (let count = header.leb(); count > 0; count--) {
      let path, directory;
      for (const [content, form] of columns) {
        const value = this.dwarf.value(header, form, this.unit);
        if (content === DW_LNCT_path) path = value;
        if (content === DW_LNCT_directory_index) directory = value;
      }
      if (typeof path !== 'string') header.damaged('a file or directory has no name');
      add(path, typeof directory === 'number' ? directory : 0);
    }
  }
}
