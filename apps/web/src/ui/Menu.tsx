import { ChevronDown, type LucideIcon } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useId, useRef, useState } from 'react';

const itemsOf = (menu: HTMLElement): HTMLElement[] => [...menu.querySelectorAll<HTMLElement>('[role=menuitem]')];

function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
  const items = itemsOf(event.currentTarget);
  const at = items.indexOf(document.activeElement as HTMLElement);
  const to = { ArrowUp: at - 1, ArrowDown: (at + 1) % items.length, Home: 0, End: -1 }[event.key];
  if (event.key === 'Tab') event.currentTarget.hidePopover();
  if (to === undefined) return;
  event.preventDefault();
  items.at(to)?.focus();
}

/** A button with a menu. The browser's popover closes it on Escape or a click elsewhere, and gives the focus back. */
export function Menu({
  icon: Icon,
  label,
  children,
}: {
  icon: LucideIcon;
  label: string;
  children: ReactNode;
}): ReactNode {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  const [open, setOpen] = useState(false);
  return (
    <>
      <button ref={button} className="button quiet" popoverTarget={id} aria-haspopup="menu" aria-expanded={open}>
        <Icon size={15} />
        {label}
        <ChevronDown size={12} />
      </button>
      <div
        id={id}
        className="menu"
        popover="auto"
        role="menu"
        aria-label={label}
        onKeyDown={onKeyDown}
        onClick={({ target, currentTarget }) => (target as Element).closest('button') && currentTarget.hidePopover()}
        onBeforeToggle={({ currentTarget: { style } }) => {
          const { left, right, bottom } = button.current!.getBoundingClientRect();
          style.inset =
            left < innerWidth / 2
              ? `${bottom + 4}px auto auto ${left}px`
              : `${bottom + 4}px ${innerWidth - right}px auto auto`;
        }}
        onToggle={({ newState, currentTarget }) => {
          setOpen(newState === 'open');
          if (newState === 'open') itemsOf(currentTarget)[0]?.focus();
        }}
      >
        {children}
      </div>
    </>
  );
}

export function MenuItem({ label, hint, onClick }: { label: string; hint?: string; onClick(): unknown }): ReactNode {
  return (
    <button role="menuitem" className="item" onClick={() => onClick()}>
      <span>{label}</span> {hint && <small>{hint}</small>}
    </button>
  );
}
