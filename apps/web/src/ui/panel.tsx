// What every panel is made with.
import { createContext, type ReactNode, type RefObject, use, useEffect, useEffectEvent, useRef, useState } from 'react';
import { createPortal, flushSync } from 'react-dom';
import { type Answer, type Args, ask, lastAnswered, type Method } from '../app/client';
import { endOfRound } from '../app/commands';
import { attempt, useMachine, useStore } from '../app/store';

export const PanelContext = createContext<{ visible: boolean; tools: HTMLElement | null }>({
  visible: true,
  tools: null,
});

/** Controls that go beside the panel's tab. */
export function Tools({ children }: { children: ReactNode }): ReactNode {
  const { visible, tools } = use(PanelContext);
  return visible && tools && createPortal(children, tools);
}

export interface View<Data> {
  data?: Data;
  /** What it was before the machine last moved or was changed. */
  before?: Data;
}

/**
 * An answer of the engine, kept fresh while the panel shows: after every command, and every `period` milliseconds
 * while the machine runs. One question is under way at most.
 */
export function useView<Name extends Method>(method: Name, args: Args<Name>, period = 140): View<Answer<Name>> {
  const { visible } = use(PanelContext);
  const { id } = useMachine();
  const key = JSON.stringify(args);
  const [view, setView] = useState<View<Answer<Name>> & { key?: string; time?: number }>({});
  const flight = useRef<{ busy: boolean; next?: () => void }>({ busy: false });

  useEffect(() => {
    if (!visible) return;
    const { current } = flight;
    let asked = 0;
    const look = (): void => {
      current.next = current.busy ? look : undefined;
      if (current.busy) return;
      current.busy = true;
      asked = performance.now();
      void attempt(async () => {
        const data = await ask(method, ...(JSON.parse(key) as Args<Name>));
        const { machine, time } = lastAnswered();
        if (machine !== id) return;
        await endOfRound();
        const update = (old: typeof view): typeof view => {
          if (old.key !== key) return { data, key, time };
          const isSame = JSON.stringify(old.data) === JSON.stringify(data);
          // What has not changed for two looks has nothing new to show.
          if (isSame && (old.time === time || old.before === old.data)) return old;
          return { data: isSame ? old.data : data, before: old.data, key, time };
        };
        flushSync(() => setView(update));
      }).then(() => {
        current.busy = false;
        current.next?.();
      });
    };
    look();
    const stop = useStore.subscribe(({ revision, commands }, old) => {
      if (commands !== old.commands || (revision !== old.revision && performance.now() - asked >= period)) look();
    });
    return () => {
      stop();
      current.next = undefined;
    };
  }, [id, method, key, period, visible]);
  return view;
}

/** The size of an element, which keeps its last value while the element is hidden. */
export function useSize(element: RefObject<HTMLElement | null>): { width: number; height: number } {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width > 0)
        setSize({ width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) });
    });
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, [element]);
  return size;
}

/** Takes the wheel from the page. `pixels` is its movement, whatever unit the browser gives. */
export function useWheel(
  element: RefObject<HTMLElement | null>,
  onWheel: (pixels: number, event: WheelEvent) => void,
): void {
  const listen = useEffectEvent((event: WheelEvent) => {
    event.preventDefault();
    onWheel(event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20), event);
  });
  useEffect(() => {
    const stop = new AbortController();
    element.current!.addEventListener('wheel', (event) => listen(event), { passive: false, signal: stop.signal });
    return () => stop.abort();
  }, [element]);
}

/** The height of a row of code or memory, in pixels. */
export const ROW = 19;

/** Turns the wheel, and the drag of a finger, into whole rows. */
export function useWheelRows(element: RefObject<HTMLElement | null>, scroll: (rows: number) => void): void {
  const left = useRef(0);
  const move = (pixels: number): void => {
    left.current += pixels / ROW;
    const rows = Math.trunc(left.current);
    left.current -= rows;
    if (rows !== 0) scroll(rows);
  };
  useWheel(element, (pixels) => move(pixels / 1.5));
  const drag = useEffectEvent(
    ({ pointerType, movementY }: PointerEvent) => pointerType === 'touch' && move(-movementY),
  );
  useEffect(() => {
    const stop = new AbortController();
    element.current!.addEventListener('pointermove', (event) => drag(event), { signal: stop.signal });
    return () => stop.abort();
  }, [element]);
}
