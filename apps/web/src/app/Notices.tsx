import { CircleAlert, Info, TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../ui/controls';
import { sentence } from '../ui/format';
import { dismiss, useStore } from './store';

const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

export function Notices(): ReactNode {
  const notices = useStore((state) => state.notices);
  return (
    <div className="notices" aria-live="polite">
      {notices.map(({ id, tone, text, action }) => {
        const Icon = ICONS[tone];
        return (
          <div key={id} className="notice" data-tone={tone} role={tone === 'info' ? undefined : 'alert'}>
            <Icon size={16} />
            <p>{sentence(text)}</p>
            {action && (
              <button
                className="button"
                onClick={() => {
                  action.run();
                  dismiss(id);
                }}
              >
                {action.label}
              </button>
            )}
            <IconButton icon={X} label="Dismiss" onClick={() => dismiss(id)} />
          </div>
        );
      })}
    </div>
  );
}
