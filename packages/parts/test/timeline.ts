import type { Component, Pin, Scheduler } from '@h8s/bus';

/** Records the edges of a wire as [time, level]. */
export function record(scheduler: Scheduler, pin: Pin): [number, number][] {
  const edges: [number, number][] = [];
  pin.onChange((level) => edges.push([scheduler.now, level]));
  return edges;
}

/** Runs until `time`, and counts the moments at which anything was scheduled. */
export function countEvents(scheduler: Scheduler, time: number): number {
  let events = 0;
  for (; scheduler.nextEvent <= time; events++) scheduler.runUntil(scheduler.nextEvent);
  scheduler.runUntil(time);
  return events;
}

interface World {
  scheduler: Scheduler;
  parts: Component[];
}

/** Carries one world's state into another that was built in the same way. */
export function carry(from: World, to: World): void {
  to.scheduler.restore(from.scheduler.now);
  from.parts.forEach((part, n) => to.parts[n].restore(structuredClone(part.save())));
  for (const part of to.parts) part.resume();
}
