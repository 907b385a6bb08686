import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { ask } from '../app/client';
import { editWork, setBreakpoints, showCode, showMemory } from '../app/commands';
import { attempt, getState, useStatus, useStore } from '../app/store';
import { BREAK_KINDS, type BreakSpec } from '../project/project';
import { Entry, IconButton } from '../ui/controls';
import { hex } from '../ui/format';
import { useView } from '../ui/panel';

const KINDS: Record<BreakSpec['kind'], [label: string, example: string]> = {
  at: ['Reach', 'main if r0l == 3'],
  write: ['Write', 'variable or register'],
  read: ['Read', 'variable or register'],
  access: ['Access', 'variable or register'],
  interrupt: ['Interrupt', 'IRQ0, or any'],
  hazard: ['Hazard', 'a code, or any'],
};

function Watches(): ReactNode {
  const watches = useStore(({ project }) => project.work.watches);
  const { data = [], before } = useView('watches', [watches]);
  const add = (expression: string): boolean => {
    editWork({ watches: [...new Set([...watches, expression])] });
    return true;
  };
  return (
    <section aria-label="Watches">
      <div className="adder">
        <h3>Watches</h3>
        <Entry label="Add a watch" placeholder="er0, SSR_1.TDRE, u16[sp + 2]" list="names" data-first onEnter={add} />
      </div>
      <ul className="rows">
        {watches.map((expression, n) => {
          const value = data[n];
          return (
            <li key={expression}>
              <span className="grows" title={expression}>
                {expression}
              </span>
              {typeof value === 'number' ? (
                <span data-changed={before && before[n] !== value}>
                  {value} {value <= 0xffffffff && <span className="muted">H'{hex(value)}</span>}
                </span>
              ) : (
                <span className="problem" title={value}>
                  {value}
                </span>
              )}
              <IconButton
                icon={X}
                size={12}
                label={`Remove the watch ${expression}`}
                onClick={() => editWork({ watches: watches.toSpliced(n, 1) })}
              />
            </li>
          );
        })}
        {watches.length === 0 && <li className="hint">An expression as in C, of registers, fields and variables.</li>}
      </ul>
    </section>
  );
}

function Breakpoints(): ReactNode {
  const breakpoints = useStore(({ project }) => project.work.breakpoints);
  const states = useStatus((status) => status.breakpoints);
  const [kind, setKind] = useState<BreakSpec['kind']>('at');
  const add = (text: string): Promise<boolean> =>
    attempt(async () => {
      const [place, when = ''] = text.split(/\s+if\s+/, 2);
      const isAny = (kind === 'interrupt' || kind === 'hazard') && place === 'any';
      const spec = { kind, where: isAny ? '' : place, when, enabled: true };
      await ask('checkBreakpoint', spec);
      await setBreakpoints([...getState().project.work.breakpoints, spec]);
    });
  return (
    <section aria-label="Breakpoints">
      <div className="adder">
        <h3>Breakpoints</h3>
        <select
          aria-label="Kind of breakpoint"
          value={kind}
          onChange={({ target }) => setKind(target.value as typeof kind)}
        >
          {BREAK_KINDS.map((each) => (
            <option key={each} value={each}>
              {KINDS[each][0]}
            </option>
          ))}
        </select>
        <Entry label="Add a breakpoint" placeholder={KINDS[kind][1]} list="names" onEnter={add} />
      </div>
      <ul className="rows">
        {breakpoints.map((spec, n) => {
          const { address = null, problem = null } = states[n] ?? {};
          const name = `${spec.where || 'any'}${spec.when && ` if ${spec.when}`}`;
          return (
            <li key={n}>
              <input
                type="checkbox"
                aria-label={`Enable ${name}`}
                checked={spec.enabled}
                onChange={() => setBreakpoints(breakpoints.with(n, { ...spec, enabled: !spec.enabled }))}
              />
              <span className="tag">{KINDS[spec.kind][0]}</span>
              <span className="grows" title={name}>
                {name}
              </span>
              {problem && (
                <span className="problem" title={problem}>
                  {problem}
                </span>
              )}
              {address !== null && (
                <button className="link" onClick={() => (spec.kind === 'at' ? showCode : showMemory)(address)}>
                  {hex(address, 6)}
                </button>
              )}
              <IconButton
                icon={X}
                size={12}
                label={`Remove the breakpoint ${name}`}
                onClick={() => setBreakpoints(breakpoints.toSpliced(n, 1))}
              />
            </li>
          );
        })}
        {breakpoints.length === 0 && <li className="hint">Or click in the margin of the disassembly or the editor.</li>}
      </ul>
    </section>
  );
}

export function WatchesPanel(): ReactNode {
  return (
    <div className="halves">
      <Watches />
      <Breakpoints />
    </div>
  );
}
