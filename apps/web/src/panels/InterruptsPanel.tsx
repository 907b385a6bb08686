import { type ReactNode, useState } from 'react';
import { setBreakpoints, showCode } from '../app/commands';
import { useStore } from '../app/store';
import { Toggle } from '../ui/controls';
import { grouped, hex } from '../ui/format';
import { Tools, useView } from '../ui/panel';

export function InterruptsPanel(): ReactNode {
  const { data: vectors = [], before } = useView('vectors', [], 240);
  const breakpoints = useStore(({ project }) => project.work.breakpoints);
  const [all, setAll] = useState(false);
  return (
    <div className="scrolls">
      <Tools>
        <Toggle on={all} onChange={setAll}>
          Every vector
        </Toggle>
      </Tools>
      <table className="table" aria-label="Interrupts">
        <thead>
          <tr>
            <th className="right">No.</th>
            <th>Source</th>
            <th>State</th>
            <th className="right">Taken</th>
            <th>Break</th>
            <th className="fills">Handler</th>
          </tr>
        </thead>
        <tbody>
          {vectors.map(({ vector, name, pending, masked, taken, handler, symbol }, n) => {
            const others = breakpoints.filter(({ kind, where }) => kind !== 'interrupt' || where !== name);
            const breaks = others.length < breakpoints.length;
            // A handler that many vectors share is a default one.
            const hasOwn = vectors.filter((other) => other.handler === handler).length <= 3;
            if (!(all || pending || taken > 0 || breaks || hasOwn)) return null;
            return (
              <tr key={vector}>
                <td className="right muted mono">{vector}</td>
                <th scope="row" className="mono">
                  {name}
                </th>
                <td className="tags">
                  {!pending && !masked && <span className="faint">idle</span>}
                  {pending && <span className="tag warning">pending</span>}{' '}
                  {masked && <span className="tag">masked</span>}
                </td>
                <td className="right mono taken">
                  <span data-changed={before && before[n].taken !== taken}>{taken > 0 ? grouped(taken) : '–'}</span>
                </td>
                <td className="centre">
                  {vector > 0 && (
                    <input
                      type="checkbox"
                      aria-label={`Break on ${name}`}
                      checked={breaks}
                      onChange={() =>
                        setBreakpoints(
                          breaks ? others : [...others, { kind: 'interrupt', where: name, when: '', enabled: true }],
                        )
                      }
                    />
                  )}
                </td>
                <td className="fills mono">
                  <button className="link" onClick={() => showCode(handler)}>
                    {symbol ?? hex(handler, 6)}
                  </button>
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
