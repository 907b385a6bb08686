import { type Code, type Label, type Node, Opcode } from './code';

/** A region gives two integers, and the dispatcher one. */
export type Generated = (first: number, second: number) => unknown;

/** The function of JavaScript that a region can call. */
export type Host = (address: number, fuel: number) => number;

const I32 = 0x7f;
const FUNCTIONS = 0x70;
const NO_RESULT = 0x40;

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
  const count = unsigned(sources.length);
  const code = [...count];
  for (const { body, locals } of sources) {
    const start = code.push(0, 0, 0);
    code.push(1, locals - 2, I32);
    encode(body, code, []);
    const size = code.push(Opcode.End) - start;
    // The size is not known until now, so it takes three bytes whatever it is.
    code.splice(start - 3, 3, (size & 0x7f) | 0x80, ((size >> 7) & 0x7f) | 0x80, size >> 14);
  }
  const type = (results: number): number[] => [0x60, 2, I32, I32, results, ...Array<number>(results).fill(I32)];
  const name = (text: string): number[] => [text.length, ...Array.from(text, (letter) => letter.charCodeAt(0))];
  const pages = unsigned(memory.buffer.byteLength >> 16);
  const memoryImport = [...name('h'), ...name('m'), 2, IS_SHARED ? 3 : 1, ...pages, ...pages];
  const otherImport = [...name('h'), ...name('o'), ...(isRegion ? [0, 1] : [1, FUNCTIONS, 0, 0])];
  const head = [
    ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...section(1, [2, ...type(2), ...type(1)]),
    ...section(2, [2, ...memoryImport, ...otherImport]),
    ...section(3, [...count, ...sources.map(() => (isRegion ? 0 : 1))]),
    ...section(7, [...count, ...sources.flatMap((_, n) => [...name(`${n}`), 0, ...unsigned(isRegion ? n + 1 : n)])]),
    ...[10, ...unsigned(code.length)],
  ];
  const bytes = new Uint8Array(head.length + code.length);
  bytes.set(head);
  bytes.set(code, head.length);
  const { Module, Instance } = wasm();
  const { exports } = new Instance(new Module(bytes), { h: { m: memory, o: other } });
  return sources.map((_, n) => exports[n]);
}

function section(id: number, content: number[]): number[] {
  return [id, ...unsigned(content.length), ...content];
}

function unsigned(value: number, out: number[] = []): number[] {
  for (; value > 0x7f; value >>>= 7) out.push((value & 0x7f) | 0x80);
  out.push(value);
  return out;
}

function encode(code: Code, out: number[], open: Node['detail'][]): void {
  if (typeof code === 'number') {
    out.push(Opcode.Constant);
    for (code |= 0; code < -64 || code > 63; code >>= 7) out.push((code & 0x7f) | 0x80);
    out.push(code & 0x7f);
    return;
  }
  if (Array.isArray(code)) {
    for (let index = 0; index < code.length; index++) encode(code[index], out, open);
    return;
  }
  const { opcode, inputs, detail } = code as Node;
  if (opcode <= Opcode.If) {
    out.push(opcode, NO_RESULT);
    open.push(detail);
    encode(inputs, out, open);
    open.pop();
    out.push(Opcode.End);
    return;
  }
  encode(inputs, out, open);
  out.push(opcode);
  if (typeof detail === 'number') {
    // A load or store promises no alignment.
    if (opcode >= Opcode.Load32) out.push(0);
    unsigned(detail, out);
  } else if (typeof detail === 'symbol') unsigned(depthOf(detail, open), out);
  else if (detail !== undefined) {
    unsigned(detail.length - 1, out);
    for (const label of detail) unsigned(depthOf(label, open), out);
  } else if (opcode === Opcode.CallIndirect) out.push(0, 0);
}

function depthOf(label: Label, open: Node['detail'][]): number {
  return open.length - 1 - open.lastIndexOf(label);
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
