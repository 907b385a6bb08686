import { assemble } from '@h8s/cpu-h8s2000/asm';
import { SymbolTable } from '@h8s/image';
import { Mcu } from '@h8s/mcu';
import { CHIPS } from '../src';
import { readBoard, type ReadBoardOptions } from '../src/file';

export const RAM = 0xffe900;

/**
 * Sends `ready`, and then: echoes its serial line, but faults at `!`; copies P70 to P10; puts a 25% duty on P44;
 * answers any 8042 command with H'55, and passes on a byte for the keyboard as if it came from it, with no IRQ;
 * serves ACPI EC reads from `table`; and counts its rounds in `rounds`.
 */
const SOURCE = `
  .long start
  .org 0x200
  start: mov.l #0xffeffc,sp
    put MSTPCRH, 0x2f
    put MSTPCRL, 0xbe
    put BRR_1, 7
    put SCR_1, 0x30
    put P1DDR, 1
    put TCORA_1, 199
    put TCORB_1, 49
    put TCSR_1, 6
    put TCR_1, 9
    put HICR0, 0x60
    ${[...'ready\n'].map((letter) => `mov.b #${letter.charCodeAt(0)},r0l\nbsr send:16`).join('\n')}
  loop: mov.l @${RAM}:32,er1
    inc.l #1,er1
    mov.l er1,@${RAM}:32
    mov.b @P7PIN:16,r0l
    mov.b r0l,@P1DR:16
    btst #6,@SSR_1:16
    beq kbc
  received: mov.b @RDR_1:16,r0l
    bclr #6,@SSR_1:16
    cmp.b #33,r0l
    beq fault
    bsr send:16
  kbc: btst #1,@STR1:16
    beq ec
    mov.b @STR1:16,r1l
    mov.b @IDR1:16,r0l
    btst #3,r1l
    beq answer
    mov.b #0x55,r0l
  answer: mov.b r0l,@ODR1:16
  ec: btst #1,@STR2:16
    beq loop
    mov.b @STR2:16,r1l
    sub.l er0,er0
    mov.b @IDR2:16,r0l
    btst #3,r1l
    bne loop
    mov.b @(${RAM + 16}:32,er0),r0l
    mov.b r0l,@ODR2:16
    bra loop
  send: btst #7,@SSR_1:16
    beq send
    mov.b r0l,@TDR_1:16
    bclr #7,@SSR_1:16
    rts
  never: rts
  fault: .word 0x0102`;

function build() {
  const registers = new Mcu(CHIPS.h8s2111b).registers.filter(({ name }) => new RegExp(`\\b${name}\\b`).test(SOURCE));
  const equates = registers.map(({ name, address }) => `.equ ${name}, ${0xffff0000 + address}`);
  const program = assemble(
    [...equates, SOURCE.replace(/\bput (\w+), (.+)/g, 'mov.b #$2,r0l\nmov.b r0l,@$1:16')].join('\n'),
  );
  const labels = ['start', 'loop', 'received', 'send', 'never', 'fault'];
  const symbols = new SymbolTable([
    ...labels.map((name) => ({ name, address: program.symbols.get(name)! })),
    { name: '_rounds', address: RAM, size: 4 },
    { name: '_level', address: RAM + 4, size: 2 },
    { name: '_flag', address: RAM + 6, size: 1 },
    { name: '_table', address: RAM + 16, size: 8 },
  ]);
  return { segments: program.segments, symbols };
}

export const FIRMWARE = build();

/** The board of a file named `b.yaml`, with the firmware above in its first chip. */
export const boardOf = (text: string | Uint8Array, options: ReadBoardOptions = {}) =>
  readBoard(text, { name: 'b.yaml', firmware: FIRMWARE, ...options });

/** One of every part, and a script that keeps them all at work from 2 ms to about 10 ms. */
export const BUSY = `
parts:
  host: { type: pc-host, cycles: pins, a20: P81 }
  keyboard: { type: ps2-keyboard, clock: PA2, data: PA3, keyTime: 1ms }
  mouse: { type: ps2-mouse, clock: PA4, data: PA5 }
  master: { type: i2c-controller, scl: P52, sda: P97 }
  battery: { type: smart-battery, scl: P52, sda: P97, charge: 61%, broadcasts: true }
  sensor: { type: lm75, scl: P52, sda: P97, temperature: 40 °C }
  rom: { type: eeprom24, scl: P52, sda: P97, contents: [1, 2, 3] }
  fan: { type: fan, pwm: P44, tach: P62 }
  lamp: { type: led, pin: P10 }
  lid: { type: button, pin: P70, bounce: 1ms }
  matrix: { type: key-matrix, drives: PE0..PE1, senses: PG0..PG1, keys: { A: [0, 0], B: [1, 1] }, bounce: 2ms }
  terminal: { type: serial-terminal, txd: RxD1, rxd: TxD1, bitRate: 39063 }
  wave: { type: clock-source, pin: P60, frequency: 10kHz }
  supply: { type: voltage-source, pin: AN1, voltage: 1.2V }
  resistor: { type: pull-resistor, pin: P20, pull: down }
pins: { AN2: 2V }
script:
  - { expect: serial, is: "ready\\n" }
  - set: { symbol.table: [10, 11, 12], P21: 0 }
  - keyboard.type: hi
  - mouse.send: [8, 1, 2]
  - matrix.tap: [A, 3ms]
  - terminal.send: snapshot
  - { master.readWord: [0x0b, 0x0d], is: 61 }
  - { host.ecReadWord: 1, is: 0x0c0b }
  - { master.writeRead: [0x50, [1], 2], is: [2, 3] }
  - lid.press
  - { expect: P10, is: low }
  - note: half way
  - { expect: terminal.text, contains: snapshot }
  - { expect: keyboard.typing, is: false, within: 10ms }
  - { host.command: 0xaa, is: 0x55 }
  - wait: 1ms
`;
