import { type KeyboardEvent, type ReactNode, useRef } from 'react';
import { command, showCode, toggleBreakpoint } from '../app/commands';
import { useStatus } from '../app/store';
import { hex } from '../ui/format';
import { ROW, useSize, useView, useWheelRows } from '../ui/panel';
import { useBreakpoints } from './breakpoints';

/** Colours numbers and names. Registers and punctuation stay plain. */
function Operands({ text }: { text: string }): ReactNode {
  return text
    .split(/(#?-?\b0x[\da-f]+|#-?\d+|\b(?!e?r[0-7][hl]?\b|e[0-7]\b|sp\b|ccr\b|exr\b)[A-Za-z_][^,:()]*)/)
    .map((part, n) =>
      n % 2 === 0 ? (
        part
      ) : (
        <span key={n} className={/^[#\d-]/.test(part) ? 'number' : 'name'}>
          {part}
        </span>
      ),
    );
}

export function Disassembly(): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const count = Math.max(6, Math.ceil(useSize(box).height / ROW));
  const { rows = [], pc, selected = null } = useView('code', [count], 90).data ?? {};
  const running = useStatus((status) => status.running);
  const breakpoints = useBreakpoints();
  useWheelRows(box, (by) => command('scrollCode', by, false));

  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    const by = { ArrowUp: -1, ArrowDown: 1, PageUp: 3 - count, PageDown: count - 3 }[key];
    const row = rows.find(({ kind, address }) => kind === 'instruction' && address === (selected ?? pc));
    if (by) void command('scrollCode', by, true);
    else if (key === 'Home') void command('showCode', pc!, false);
    else if ((key === 'F9' || key === ' ') && row) void toggleBreakpoint(row.address);
    else if (key === 'Enter' && row?.kind === 'instruction' && row.target !== null) showCode(row.target);
    else return;
    event.preventDefault();
  };

  return (
    <div
      ref={box}
      className="code"
      role="listbox"
      aria-label="Disassembly"
      aria-activedescendant={`code-${selected ?? pc}`}
      tabIndex={0}
      data-first
      data-running={running}
      onKeyDown={onKeyDown}
    >
      {rows.map((row) => {
        const { address } = row;
        if (row.kind === 'label') {
          return (
            <div key={`label-${address}`} className="label" role="presentation">
              {row.text}:
            </div>
          );
        }
        const enabled = breakpoints.get(address);
        return (
          <div
            key={address}
            id={`code-${address}`}
            role="option"
            aria-selected={address === selected}
            aria-current={address === pc}
            aria-description={enabled === undefined ? undefined : 'breakpoint'}
            onClick={() => command('selectCode', address)}
            onDoubleClick={() => row.target !== null && showCode(row.target)}
          >
            <span
              className="gutter"
              data-breakpoint={enabled}
              title="Set or clear a breakpoint (F9)"
              onClick={() => toggleBreakpoint(address)}
              onDoubleClick={(event) => event.stopPropagation()}
            />
            <span className="address">{hex(address, 6)} </span>
            <span className="bytes" aria-hidden>
              {row.bytes}{' '}
            </span>
            <span className="mnemonic">{row.mnemonic} </span>
            <span className="operands" title={row.operands}>
              <Operands text={row.operands} />
            </span>
          </div>
        );
      })}
    </div>
  );
}
