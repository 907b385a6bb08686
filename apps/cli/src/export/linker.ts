import { type Mcu, vectorNames } from '@h8s/mcu';
import { comment, hex, identifier } from './text';

/** A script for GNU ld, for ELF and COFF alike. */
export function linkerScript({ chip, mode, regions }: Mcu): string {
  const [flash, ram, ...others] = regions;
  const names = vectorNames(chip);
  const region = (name: string, { start, length }: typeof flash): string =>
    `  ${name} : ORIGIN = ${hex(start, 6)}, LENGTH = ${hex(length, 4)}`;
  const handlerOf = (vector: number): string => {
    const name = names.get(vector);
    if (vector === 0) return '_start';
    const handler = name && `_isr_${identifier(name)}`;
    return handler ? `DEFINED(${handler}) ? ${handler} : _isr_default` : '_isr_default';
  };
  const table = Array.from({ length: Math.max(...names.keys()) + 1 }, (_, vector) => {
    return `    ${mode === 3 ? 'SHORT' : 'LONG'}(${handlerOf(vector)})`;
  });
  return `${comment(`The ${chip.title} in mode ${mode}, written by "h8s export linker".`)}
${comment('Define _start in assembly and isr_default() in C or assembly. A function such as isr_RXI1() takes its vector.')}
OUTPUT_ARCH("${mode === 3 ? 'h8300sn' : 'h8300s'}")
ENTRY(_start)

MEMORY
{
${[region('flash (rx)', flash), region('ram (rwx)', ram), ...others.map((other, n) => region(`ram${n + 2} (rwx)`, other))].join('\n')}
}

SECTIONS
{
  .text : {
${table.join('\n')}
    *(.text .text.* .rodata .rodata.* .strings)
    . = ALIGN(4);
  } > flash

  ${comment('Start-up code copies this from __data_load. Functions in .ramtext run from RAM.')}
  .data : AT(ADDR(.text) + SIZEOF(.text)) {
    __data_start = .;
    *(.ramtext .data .data.* .tiny)
    . = ALIGN(4);
    __data_end = .;
  } > ram
  __data_load = LOADADDR(.data);
  __flash_used = ASSERT(__data_load + SIZEOF(.data) <= ${hex(flash.length, 6)}, "the initial data does not fit in flash");

  .bss (NOLOAD) : {
    __bss_start = .;
    *(.bss .bss.* COMMON)
    . = ALIGN(4);
    __bss_end = .;
    _end = .;
  } > ram

  __stack = ${hex(ram.start + ram.length, 6)};
}
`;
}
