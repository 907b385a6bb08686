import type { Board } from '@h8s/board';
import { findName, InputError, type Level, type Line, type Pin } from '@h8s/bus';

/** A pin or an interrupt request, to be recorded. */
export interface Signal {
  /** The chip or part that it belongs to. */
  readonly scope: string;
  readonly name: string;
  readonly level: Level;
  onChange(listener: (level: Level) => void): () => void;
}

function ofPin(scope: string, name: string, pin: Pin): Signal {
  return {
    scope,
    name,
    get level() {
      return pin.level;
    },
    onChange: (listener) => pin.onChange(listener),
  };
}

function ofRequests(scope: string, name: string, lines: readonly Line[]): Signal {
  const level = (): Level => (lines.some((line) => line.active) ? 1 : 0);
  return {
    scope,
    name,
    get level() {
      return level();
    },
    onChange(listener) {
      // While another of them is active, the vector's request does not change.
      const stops = lines.map((line) =>
        line.onChange((active) => lines.some((other) => other !== line && other.active) || listener(active ? 1 : 0)),
      );
      return () => stops.forEach((stop) => stop());
    },
  };
}

/**
 * The pins and interrupt requests of a board's chips; or those in `names`, such as `P84`, `TxD1`, `RXI1` or
 * `fan.tachometer`.
 */
export function signalsOf(board: Board, names?: readonly string[]): Signal[] {
  const chips = Object.entries(board.chips);
  const requests = chips.flatMap(([scope, { chip, units }]) =>
    [...new Set(chip.vectors.map(([, name]) => name))].map((name) => {
      const paths = chip.vectors.filter((row) => row[1] === name).map(([, , path]) => path.split('.'));
      return ofRequests(
        scope,
        name,
        paths.map(([unit, request]) => units[unit].requests[request] ?? units[unit].lines[request]),
      );
    }),
  );
  if (!names) {
    const pins = chips.flatMap(([scope, mcu]) =>
      Object.entries(mcu.pins).map(([name, pin]) => ofPin(scope, name, pin)),
    );
    return [...pins, ...requests];
  }
  return names.map((typed) => {
    const dot = typed.indexOf('.');
    const name = typed.slice(dot + 1).trim();
    const owners = [...Object.keys(board.chips), ...Object.keys(board.parts)];
    const scope = dot < 0 ? owners[0] : findName(typed.slice(0, dot), owners, 'chip or part');
    if (name === '') throw new InputError('a signal needs a name');
    const request = requests.find(
      (signal) => signal.scope === scope && signal.name.toLowerCase() === name.toLowerCase(),
    );
    return request ?? ofPin(scope, name, board.pin(typed));
  });
}
