import { ChevronRight, Unplug } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useLayoutEffect, useRef } from 'react';
import { command } from '../app/commands';
import { useMachine, useStatus } from '../app/store';
import { Empty } from '../ui/controls';
import { seconds } from '../ui/format';
import { useView } from '../ui/panel';

const USAGE = [
  ['in 64 · out 64 AA', 'an I/O port'],
  ['read 30 · write 80 5A · query', 'the ACPI EC'],
  ['cmd 20 · kbd ED 04 · mouse F4 · a20 1', 'the 8042'],
  ['start · suspend · wake · reset', 'the PC'],
];

function Console(): ReactNode {
  const { data: lines = [] } = useView('hostLog', []);
  const running = useStatus((status) => status.running);
  const log = useRef<HTMLDivElement>(null);
  const atEnd = useRef(true);
  const history = useRef({ lines: [] as string[], at: 0 });
  const last = lines.at(-1)?.id;
  useLayoutEffect(() => {
    if (atEnd.current) log.current!.scrollTop = log.current!.scrollHeight;
  }, [last]);

  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>): void => {
    const { key, currentTarget: box } = event;
    const past = history.current;
    if (key === 'ArrowUp' || key === 'ArrowDown') {
      event.preventDefault();
      past.at = Math.max(0, Math.min(past.lines.length, past.at + (key === 'ArrowUp' ? -1 : 1)));
      box.value = past.lines[past.at] ?? '';
    } else if (key === 'Enter' && box.value.trim() !== '') {
      past.at = past.lines.push(box.value);
      atEnd.current = true;
      void command('hostCommand', box.value);
      box.value = '';
    }
  };

  return (
    <>
      <div
        ref={log}
        className="host-log scrolls"
        role="log"
        aria-label="Traffic of the host"
        tabIndex={0}
        onScroll={({ currentTarget: box }) => (atEnd.current = box.scrollTop + box.clientHeight > box.scrollHeight - 8)}
      >
        <dl>
          {USAGE.map(([examples, what]) => (
            <div key={what}>
              <dt>{what}</dt>
              <dd>{examples}</dd>
            </div>
          ))}
        </dl>
        {lines.map(({ id, time, kind, text }) => (
          <p key={id} data-kind={kind}>
            <time>{seconds(time, 6)}</time> <span>{text}</span>
          </p>
        ))}
      </div>
      <label className="prompt">
        <ChevronRight size={14} />
        <input
          aria-label="Host command"
          placeholder={running ? 'in 64, read 30, kbd ED 04 … (hexadecimal)' : 'Commands wait until the machine runs'}
          spellCheck={false}
          autoComplete="off"
          data-first
          onKeyDown={onKeyDown}
        />
      </label>
    </>
  );
}

export function HostPanel(): ReactNode {
  if (useMachine().hasHost) return <Console />;
  return (
    <Empty icon={Unplug}>
      <strong>This board has no PC</strong>
      <p>
        Add <code>host: {'{ type: pc-host }'}</code> to the parts of its board file, to use the LPC ports from here.
      </p>
    </Empty>
  );
}
