import { History, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { move, setBreakpoints, showCode } from '../app/commands';
import { showPanel, useStore } from '../app/store';
import { Empty, IconButton, Toggle } from '../ui/controls';
import { hex, seconds } from '../ui/format';
import { Tools, useView } from '../ui/panel';

const MOST_SHOWN = 300;

export function HazardsPanel(): ReactNode {
  const { data: hazards } = useView('hazards', [], 400);
  const breakpoints = useStore(({ project }) => project.work.breakpoints);
  const others = breakpoints.filter(({ kind, where }) => kind !== 'hazard' || where !== '');
  const goBack = (time: number): void => {
    showPanel('CPU');
    void move({ time });
  };
  return (
    <>
      <Tools>
        <Toggle
          on={others.length < breakpoints.length}
          onChange={(on) =>
            setBreakpoints(on ? [...others, { kind: 'hazard', where: '', when: '', enabled: true }] : others)
          }
        >
          Break on any
        </Toggle>
      </Tools>
      {hazards?.length === 0 ? (
        <Empty icon={ShieldCheck}>
          <strong>No hazards</strong>
          <p>When firmware does what the manual forbids or leaves undefined, it is listed here with its instruction.</p>
        </Empty>
      ) : (
        <ol className="hazards scrolls" aria-label="Hazards">
          {hazards?.slice(0, MOST_SHOWN).map(({ code, message, pc, symbol, time }, n) => (
            <li key={n}>
              <div>
                <span className="tag warning">{code}</span>
                <button className="link grows" title="Show the instruction" onClick={() => showCode(pc)}>
                  {hex(pc, 6)} {symbol}
                </button>
                <time>{seconds(time, 6)}</time>
                <IconButton icon={History} label={`Go back to just before ${code}`} onClick={() => goBack(time)} />
              </div>
              <p>{message}</p>
            </li>
          ))}
          {hazards && hazards.length > MOST_SHOWN && <li className="muted">And {hazards.length - MOST_SHOWN} more.</li>}
        </ol>
      )}
    </>
  );
}
