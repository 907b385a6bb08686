import { type MappedRegister, type Mcu, vectorNames } from '@h8s/mcu';
import { comment, describeRegister, hex, identifier } from './text';

function defineRegister(register: MappedRegister): string[] {
  const { address, readable, writable, port } = register;
  const { width, fields } = port.declaration;
  const name = identifier(register.name);
  const type = `${writable ? '' : 'const '}volatile unsigned ${width === 8 ? 'char' : 'short'}`;
  return [
    comment(describeRegister(register) + (readable ? '' : '; write-only')),
    `#define ${name} (*(${type} *)H8S_IO(${hex(address, 4)}))`,
    ...Object.entries(fields).flatMap(([field, { mask, shift, width: bits }]) => {
      const macro = `#define ${name}_${identifier(field)}`;
      return [`${macro} ${hex(mask, width / 4)}`, ...(bits > 1 ? [`${macro}_SHIFT ${shift}`] : [])];
    }),
    '',
  ];
}

/** A C header that serves both modes. */
export function header({ chip, registers }: Mcu): string {
  const guard = `${identifier(chip.name).toUpperCase()}_H`;
  const vectors = [...vectorNames(chip)];
  return [
    comment(`The registers and vectors of the ${chip.title}, written by "h8s export header".`),
    comment('REGISTER_FIELD is the mask of a field, and REGISTER_FIELD_SHIFT the lowest bit of a wider one.'),
    `#ifndef ${guard}`,
    `#define ${guard}`,
    '',
    comment('In advanced mode the top byte is ignored; setting it lets GCC use the short addressing modes.'),
    '#ifdef __NORMAL_MODE__',
    '#define H8S_IO(address) (address)',
    '#else',
    '#define H8S_IO(address) (0xFFFF0000ul | (address))',
    '#endif',
    '',
    ...vectors.map(([vector, name]) => `#define VECTOR_${identifier(name)} ${vector}`),
    `#define VECTOR_COUNT ${vectors.at(-1)![0] + 1}`,
    '',
    ...[...registers].sort((a, b) => a.address - b.address).flatMap(defineRegister),
    '#endif',
    '',
  ].join('\n');
}
