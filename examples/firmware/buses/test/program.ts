import type { Board } from '@h8s/board';
import type { Duration } from '@h8s/bus';
import { h8s2111b } from '@h8s/chip-h8s2111b';
import { type Image, readImage } from '@h8s/image';
import type { Mcu } from '@h8s/mcu';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';

/** By the names of C variables: a byte, or the bytes of an array or a word. */
export type Variables = Record<string, number | readonly number[]>;

export const word = (value: number) => [value >> 8, value & 0xff];

const images = new Map<string, Image>();

/** A chip that runs one of these images, told what to do as request.h describes. Any hazard fails the test. */
export class Program {
  readonly mcu: Mcu;
  /** The hazards that this test means to cause. */
  hazards: string[] = [];
  private readonly image: Image;

  constructor(
    readonly board: Board,
    name: string,
    { as = name, clock = '10MHz' } = {},
  ) {
    if (!images.has(name))
      images.set(name, readImage(readFileSync(new URL(`../images/${name}.coff`, import.meta.url))));
    this.image = images.get(name)!;
    this.mcu = board.addChip(as, h8s2111b, { clock });
    this.mcu.load(this.image);
    onTestFinished(() => this.checkHazards());
    this.finish();
  }

  checkHazards(): void {
    const { hazards } = this.mcu;
    expect(
      hazards.map(({ code }) => code),
      JSON.stringify(hazards),
    ).toEqual(this.hazards);
  }

  get(name: string): number {
    return this.bytes(name, 1)[0];
  }

  bytes(name: string, length: number): number[] {
    return [...this.mcu.peek(this.addressOf(name), length)];
  }

  /** The array `name`, as far as the variable `count` says. */
  list(name: string, count = `${name}_count`): number[] {
    return this.bytes(name, this.get(count));
  }

  register(name: string): number {
    return this.mcu.register(name).port.peek();
  }

  /** Makes a request, and does not wait. */
  begin(request: number, variables: Variables = {}): void {
    for (const [name, value] of Object.entries({ ...variables, ready: 0, request }))
      this.mcu.poke(this.addressOf(name), [value].flat());
  }

  /** Runs until the request is over. */
  finish(within?: Duration): void {
    this.until('ready', 1, within);
  }

  call(request: number, variables: Variables = {}): void {
    this.begin(request, variables);
    this.finish();
  }

  /** Runs to the very instruction that gives a variable this value. */
  until(name: string, value: number, within: Duration = '100ms'): void {
    const { scheduler } = this.board;
    const unwatch = this.mcu.watch({ start: this.addressOf(name), length: 1 }, ({ write }) => {
      if (write) scheduler.stop();
    });
    try {
      scheduler.waitFor(`${name} to be ${value}`, within, () => this.get(name) === value);
    } finally {
      unwatch();
    }
  }

  private addressOf(name: string): number {
    const symbol = this.image.symbols.find(`_${name}`);
    if (!symbol) throw new Error(`the image has no variable ${name}`);
    return symbol.address;
  }
}
