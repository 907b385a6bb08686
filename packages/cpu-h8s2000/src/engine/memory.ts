import { formatHex, InputError } from '@h8s/bus';
import { CodeCache } from './code-cache';
import { Area, Page, PAGES_AT, SPACE } from './layout';

/** How the CPU reaches a page. See `CpuMemory.map`. */
export type PageKind = 'ram' | 'rom' | 'port';

/** How long the bus cycles of the external areas take. */
export interface BusTiming {
  /** The states of a byte and of a word, for areas 1, 2 and so on. An area that is left out takes one for each. */
  readonly areas: readonly { readonly byte: number; readonly word: number }[];
  /** The idle states between an external read and, straight after it, a read of another area or an external write. */
  readonly betweenAreas: number;
  readonly beforeWrite: number;
}

/** The CPU's address space, in pages of 128 bytes. */
export interface CpuMemory {
  /** All 16 MB, of which normal mode uses the first 64 KB. Read it freely, and write through `load`. */
  readonly bytes: Uint8Array;
  /**
   * Says how whole pages are reached, from the next bus cycle on. `ram` is `bytes` in one state. `rom` is the same, but
   * writes go to the port. In `port` pages, which all are at first, every bus cycle goes to the port.
   */
  map(start: number, length: number, kind: PageKind): void;
  /**
   * Puts whole pages in an external area, from 1 to 15, or with 0 back on the chip, where all are at first. `ram` and
   * `rom` there take the area's states. A `port` page takes the port's states, after any idle ones.
   */
  setArea(start: number, length: number, area: number): void;
  /** This and `setArea` make the CPU decode and translate its code afresh. */
  setTiming(timing: BusTiming): void;
  /**
   * Writes to `bytes` whatever the pages' kind, and forgets code decoded from what changes. The one word that the CPU
   * has prefetched stays as it was until `pc` is set.
   */
  load(address: number, data: Uint8Array): void;
}

const PAGE_SIZE = 1 << Page.Bits;

const MOST_AREAS = 15;
const MOST_STATES = 100;

const KINDS = { port: 0, rom: Page.Readable, ram: Page.Readable | Page.Writable | Page.Ram };

/** After this many slow stores the cache starts afresh, so that a page which once held code does not stay slow. */
const STORES_BEFORE_FLUSH = 0x10000;

/** Once pages that generated code relied on have changed this often, it checks every page as it runs. */
const MOST_BREACHES = 3;

export class Memory implements CpuMemory {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly pages: Uint8Array;
  readonly code = new CodeCache();
  /** Whether any page has ever been external. */
  timed = false;
  betweenAreas = 0;
  beforeWrite = 0;
  /** The states of a byte and of a word in each area. */
  private readonly cycleStates = new Uint8Array(2 * (MOST_AREAS + 1)).fill(1);
  private readonly codePages: number[] = [];
  /** For each page that generated code does not check, the flags that it takes to stay as they are. */
  private readonly relied = new Map<number, number>();
  private breaches = 0;
  private slowStores = 0;
  private storesBeforeFlush = STORES_BEFORE_FLUSH;
  private flushedFor = -1;

  constructor(buffer: ArrayBuffer) {
    this.bytes = new Uint8Array(buffer, 0, SPACE);
    this.view = new DataView(buffer, 0, SPACE);
    this.pages = new Uint8Array(buffer, PAGES_AT, SPACE >> Page.Bits);
  }

  map(start: number, length: number, kind: PageKind): void {
    checkPages(start, length);
    if (!Object.hasOwn(KINDS, kind)) throw new InputError(`A page is 'ram', 'rom' or 'port', not '${kind}'.`);
    const { pages } = this;
    const flags = KINDS[kind];
    const first = start >> Page.Bits;
    const end = (start + length) >> Page.Bits;
    for (let page = first; kind === 'port' && page < end && this.codePages.length > 0; page++) {
      if (pages[page] & Page.Code) this.flushCode();
    }
    if (this.codePages.length === 0 && !this.timed) return void pages.fill(flags, first, end);
    for (let page = first; page < end; page++) {
      this.setPage(page, (pages[page] & Page.Area) | (pages[page] & Page.Code ? asCode(flags) : flags));
    }
  }

  setArea(start: number, length: number, area: number): void {
    checkPages(start, length);
    if (area !== (area & MOST_AREAS)) throw new InputError(`An area is from 0 to ${MOST_AREAS}, not ${area}.`);
    this.flushCode();
    this.timed ||= area !== 0;
    const { pages } = this;
    for (let page = start >> Page.Bits; page < (start + length) >> Page.Bits; page++) {
      pages[page] = (pages[page] & ~Page.Area) | (area << Area.Shift);
    }
  }

  setTiming(timing: BusTiming): void {
    const { areas, betweenAreas, beforeWrite } = timing;
    const states = areas.flatMap(({ byte, word }) => [byte, word]);
    const fits = (count: number, least: number): boolean =>
      Number.isInteger(count) && count >= least && count <= MOST_STATES;
    if (
      areas.length > MOST_AREAS ||
      !states.every((count) => fits(count, 1)) ||
      !fits(betweenAreas, 0) ||
      !fits(beforeWrite, 0)
    ) {
      throw new InputError(
        `A timing has up to ${MOST_AREAS} areas, and up to ${MOST_STATES} whole states for each thing.`,
      );
    }
    this.flushCode();
    this.betweenAreas = betweenAreas;
    this.beforeWrite = beforeWrite;
    this.cycleStates.fill(1).set(states, 2);
  }

  areaAt(address: number): number {
    return this.pages[address >> Page.Bits] >> Area.Shift;
  }

  /** The length of a direct bus cycle. */
  statesIn(area: number, bytes: number): number {
    return this.cycleStates[2 * area + bytes - 1];
  }

  /** The idle states before a cycle in `area`, if the one before it read `lastRead`. */
  idleStates(lastRead: number, area: number, write: boolean): number {
    if (lastRead === 0 || area === 0) return 0;
    return write ? this.beforeWrite : area === lastRead ? 0 : this.betweenAreas;
  }

  load(address: number, data: Uint8Array): void {
    checkRange(address, data.length);
    const { bytes, pages } = this;
    for (let index = 0; index < data.length && this.codePages.length > 0; index++) {
      const at = address + index;
      if (pages[at >> Page.Bits] & Page.Code && bytes[at] !== data[index]) this.code.dropAround(at);
    }
    bytes.set(data, address);
  }

  /** A store by the CPU to a RAM page. */
  store(address: number, byte: number): void {
    if (this.pages[address >> Page.Bits] & Page.Code) {
      if (this.bytes[address] !== byte) this.code.dropAround(address);
      if (++this.slowStores >= this.storesBeforeFlush) this.flushFor(address >> Page.Bits);
    }
    this.bytes[address] = byte;
  }

  isReadable(address: number): boolean {
    return (this.pages[address >> Page.Bits] & Page.Readable) !== 0;
  }

  /** Notes that a decoded instruction fetches from the readable `address`. */
  markCode(address: number): void {
    const page = address >> Page.Bits;
    if (this.pages[page] & Page.Code) return;
    this.setPage(page, asCode(this.pages[page]));
    this.codePages.push(page);
  }

  /** Whether generated code may take these flags of an address's page to stay at `value`. It is dropped if they change. */
  relyOn(address: number, mask: number, value: number): boolean {
    const page = address >> Page.Bits;
    if (this.breaches >= MOST_BREACHES || (this.pages[page] & mask) !== value) return false;
    this.relied.set(page, (this.relied.get(page) ?? 0) | mask);
    return true;
  }

  /** Forgets all decoded code. */
  flushCode(): void {
    for (const page of this.codePages) {
      this.pages[page] = (this.pages[page] & Page.Area) | (this.pages[page] & Page.Ram ? KINDS.ram : KINDS.rom);
    }
    this.code.clear();
    this.relied.clear();
    this.codePages.length = 0;
    this.slowStores = 0;
  }

  private setPage(page: number, flags: number): void {
    const changed = this.pages[page] ^ flags;
    this.pages[page] = flags;
    if (changed === 0 || (changed & (this.relied.get(page) ?? 0)) === 0) return;
    this.breaches++;
    this.relied.clear();
    this.code.onStale?.(undefined);
  }

  /** A page that holds both data and code in use is slow again at once, so flushes for it come ever less often. */
  private flushFor(page: number): void {
    this.storesBeforeFlush = page === this.flushedFor ? 2 * this.storesBeforeFlush : STORES_BEFORE_FLUSH;
    this.flushedFor = page;
    this.flushCode();
  }
}

function asCode(flags: number): number {
  return (flags | Page.Code) & ~Page.Writable;
}

function checkPages(start: number, length: number): void {
  checkRange(start, length);
  if ((start | length) % PAGE_SIZE === 0) return;
  throw new InputError(`Cannot map ${length} bytes at ${formatHex(start, 6)}: pages are ${PAGE_SIZE} bytes long.`);
}

function checkRange(start: number, length: number): void {
  if (Number.isInteger(start) && Number.isInteger(length) && start >= 0 && length >= 0 && start + length <= SPACE)
    return;
  const place = Number.isInteger(start) && start >= 0 ? formatHex(start, 6) : start;
  throw new InputError(`${length} bytes at ${place} do not lie within the CPU's 16 MB.`);
}
