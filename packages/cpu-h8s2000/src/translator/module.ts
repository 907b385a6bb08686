import { type Code, Opcode } from './code';
import { Encoder } from './encoder';

/** A region gives two integers, and the dispatcher one. */
export type Generated = (first: number, second: number) => unknown;

/** The function of JavaScript that a region can call. */
export type Host = (address: number, fuel: number) => number;

// prettier-ignore
const enum Section { Types = 1, Imports = 2, Functions = 3, Exports = 7, Code = 10 }

const I32 = 0x7f;
const FUNCTIONS = 0x70;

/**
 * No other thread uses the memory. But V8 counts all of an unshared one as in use, touched or not, and so would collect
 * the whole heap for every second CPU that a test suite makes.
 */
const IS_SHARED = typeof SharedArrayBuffer === 'function';

/** A function's code, and the number of its locals, which start with the two parameters. */
export interface Source {
  readonly body: Code;
  readonly locals: number;
}

/**
 * Compiles functions of regions, which import the host, or the dispatcher, which imports the table of those. Throws
 * where generated code is forbidden.
 */
export function compile(sources: readonly Source[], memory: WasmMemory, other: Host | WasmTable): Generated[] {
  const isRegion = typeof other === 'function';
  const out = new Encoder();
  const section = <Item>(id: number, items: readonly Item[], write: (item: Item, index: number) => void): void => {
    out.raw([id]);
    out.sized(() => {
      out.unsigned(items.length);
      items.forEach(write);
    });
  };
  const name = (text: string): void => out.raw([text.length, ...Array.from(text, (letter) => letter.charCodeAt(0))]);
  const pages = memory.buffer.byteLength >> 16;
  out.raw([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
  section(Section.Types, [[I32, I32], [I32]], (results) => out.raw([0x60, 2, I32, I32, results.length, ...results]));
  section(Section.Imports, ['memory', 'other'], (field) => {
    name('host');
    name(field);
    if (field === 'other') return out.raw(isRegion ? [0, 1] : [1, FUNCTIONS, 0, 0]);
    out.raw([2, IS_SHARED ? 3 : 1]);
    for (const size of [pages, pages]) out.unsigned(size);
  });
  section(Section.Functions, sources, () => out.unsigned(isRegion ? 0 : 1));
  section(Section.Exports, sources, (_, index) => {
    name(`${index}`);
    out.raw([0]);
    out.unsigned(isRegion ? index + 1 : index);
  });
  section(Section.Code, sources, ({ body, locals }) =>
    out.sized(() => {
      out.raw([1, locals - 2, I32]);
      out.code(body);
      out.raw([Opcode.End]);
    }),
  );
  const { Module, Instance } = wasm();
  const { exports } = new Instance(new Module(out.written), { host: { memory, other } });
  return sources.map((_, index) => exports[index]);
}

// The compiler's libraries describe WebAssembly only along with the DOM.

export interface WasmMemory {
  readonly buffer: ArrayBuffer;
}

export interface WasmTable {
  set(index: number, value: Generated | null): void;
}

interface Wasm {
  Memory: new (size: { initial: number; maximum: number; shared: boolean }) => WasmMemory;
  Table: new (size: { initial: number; element: 'anyfunc' }) => WasmTable;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<number, Generated> };
}

function wasm(): Wasm {
  return (globalThis as unknown as { WebAssembly: Wasm }).WebAssembly;
}

/** Undefined where there is no WebAssembly, or no address space for it. */
export function createMemory(bytes: number): WasmMemory | undefined {
  const pages = Math.ceil(bytes / 0x10000);
  try {
    return new (wasm().Memory)({ initial: pages, maximum: pages, shared: IS_SHARED });
  } catch {
    return undefined;
  }
}

export function createTable(length: number): WasmTable {
  return new (wasm().Table)({ initial: length, element: 'anyfunc' });
}
