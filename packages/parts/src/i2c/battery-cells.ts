const NS_PER_HOUR = 3600e9;
const NS_PER_MINUTE = 60e9;
const MOST_POINTS = 256;

/** The charge in a battery, in mAh and mA. It is a straight line from `since`, so any later moment is worked out. */
export interface Cells {
  capacity: number;
  since: number;
  charge: number;
  /** What the outside world tries to put in, or below 0 to take out. */
  current: number;
  /** All that has been taken out by `since`. */
  drawn: number;
  /** The corners of the last minute's net flow, as [time, mAh]. The last is at `since`. */
  flow: [number, number][];
}

export function newCells(capacity: number, charge: number, current: number, now: number): Cells {
  return { capacity, since: now, charge, current, drawn: 0, flow: [[now, 0]] };
}

export function chargeAt({ capacity, since, charge, current }: Cells, time: number): number {
  return Math.min(capacity, Math.max(0, charge + (current * (time - since)) / NS_PER_HOUR));
}

/** Nothing flows into a full battery or out of an empty one. */
export function currentAt(cells: Cells, time: number): number {
  return chargeAt(cells, time) === (cells.current > 0 ? cells.capacity : 0) ? 0 : cells.current;
}

export function drawnAt(cells: Cells, time: number): number {
  return cells.drawn + Math.max(0, cells.charge - chargeAt(cells, time));
}

/** The mean current over the last minute, or over the battery's life if that is shorter. */
export function averageCurrentAt(cells: Cells, time: number): number {
  const from = Math.max(time - NS_PER_MINUTE, cells.flow[0][0]);
  if (from === time) return currentAt(cells, time);
  return ((flowAt(cells, time) - flowAt(cells, from)) * NS_PER_HOUR) / (time - from);
}

function flowAt(cells: Cells, time: number): number {
  const { flow } = cells;
  const next = flow.findIndex(([corner]) => corner > time);
  if (next < 0) return flow[flow.length - 1][1] + chargeAt(cells, time) - cells.charge;
  const [[start, before], [end, after]] = [flow[next - 1], flow[next]];
  return before + ((after - before) * (time - start)) / (end - start);
}

/** Starts a new straight line at `now`. Call it before changing the charge or the current. */
export function rebase(cells: Cells, now: number): void {
  if (now === cells.since) return;
  const { flow, since, current } = cells;
  const charge = chargeAt(cells, now);
  const total = flowAt(cells, now);
  if (current !== 0 && currentAt(cells, now) === 0) {
    const stoppedAt = since + ((charge - cells.charge) * NS_PER_HOUR) / current;
    if (stoppedAt > since && stoppedAt < now) flow.push([stoppedAt, total]);
  }
  flow.push([now, total]);
  while (flow[1][0] <= now - NS_PER_MINUTE) flow.shift();
  if (flow.length > MOST_POINTS) flow.splice(leastCorner(flow), 1);
  Object.assign(cells, { drawn: drawnAt(cells, now), since: now, charge });
}

/** The inner corner whose neighbours are closest together, so that dropping it blurs the least time. */
function leastCorner(flow: Cells['flow']): number {
  const span = (index: number): number => flow[index + 1][0] - flow[index - 1][0];
  let least = 1;
  for (let index = 2; index < flow.length - 1; index++) if (span(index) < span(least)) least = index;
  return least;
}
