// Runs the workbench flat out in Chromium with the analyser on, and reports its stalls, latency and memory.
// Usage: tsx apps/web/bench/flat-out.ts [MINUTES] [notebook|flood]. Build the CLI first.
import { execFileSync, spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Browser, CDPSession, Page } from 'playwright-core';
import { launchChromium } from '../test/chromium';

const [minutes = '10', load = 'notebook'] = process.argv.slice(2);

/** Sends lines at 312,500 bit/s for ever, which is the most work for the terminal and for a decoder. */
const FLOOD = `.long start
.org 0x200
start: bclr #6,@MSTPCRL
mov.b r0l,@BRR_1
bset #5,@SCR_1
line: mov.b #' ',r0l
1: btst #7,@SSR_1
beq 1b
mov.b r0l,@TDR_1
bclr #7,@SSR_1
cmp.b #10,r0l
beq line
inc.b r0l
cmp.b #'Z',r0l
bne 1b
mov.b #10,r0l
bra 1b`;

const cli = process.env.H8S_CLI ?? fileURLToPath(new URL('../../cli/dist/h8s.cjs', import.meta.url));
const megabytes = (bytes: number): string => (bytes / 2 ** 20).toFixed(1);

/** What the page or its worker holds after a collection, array buffers included. */
async function heapOf(browser: CDPSession, type: 'page' | 'worker'): Promise<number> {
  const { targetInfos } = await browser.send('Target.getTargets');
  const { targetId } = targetInfos.find((target) => target.type === type && target.url.startsWith('http'))!;
  const { sessionId } = await browser.send('Target.attachToTarget', { targetId });
  const call = (method: string): Promise<Record<string, number>> =>
    new Promise((resolve) => {
      const listen = ({ message }: { message: string }): void => {
        const { id, result } = JSON.parse(message);
        if (id === undefined) return;
        browser.off('Target.receivedMessageFromTarget', listen);
        resolve(result);
      };
      browser.on('Target.receivedMessageFromTarget', listen);
      void browser.send('Target.sendMessageToTarget', { sessionId, message: JSON.stringify({ id: 1, method }) });
    });
  await call('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await call('Runtime.getHeapUsage');
  await browser.send('Target.detachFromTarget', { sessionId });
  return usedSize + backingStorageSize;
}

async function residentBytes(browser: CDPSession): Promise<number> {
  const { processInfo } = await browser.send('SystemInfo.getProcessInfo');
  const renderers = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
  const sizes = execFileSync('ps', ['-o', 'rss=', '-p', renderers.join()], { encoding: 'utf8' });
  return 1024 * Math.max(...sizes.trim().split(/\s+/).map(Number));
}

/** The gaps between the ticks of a 4 ms timer on the page's thread. */
const stalls = (page: Page, seconds: number): Promise<number[]> =>
  page.evaluate(`new Promise((resolve) => {
    const gaps = [];
    let last = performance.now();
    const timer = setInterval(() => gaps.push(-last + (last = performance.now())), 4);
    setTimeout(() => (clearInterval(timer), resolve(gaps)), ${seconds * 1000});
  })`);

/** From a click on Pause until the page says so, which takes a round trip to the worker. */
const latencies = (page: Page, times: number): Promise<number[]> =>
  page.evaluate(`(async () => {
    const [button, state] = ['.run', '.state'].map((selector) => document.querySelector(selector));
    const click = () => new Promise((resolve) => {
      const observer = new MutationObserver(() => (observer.disconnect(), resolve()));
      observer.observe(state, { attributeFilter: ['data-state'] });
      button.click();
    });
    const all = [];
    for (let n = 0; n < ${times}; n++) {
      const began = performance.now();
      await click();
      all.push(performance.now() - began);
      await click();
      await new Promise((resolve) => setTimeout(resolve, 250 + n));
    }
    return all;
  })()`);

/** The processor time of each task on the page's thread, which other programs on the computer do not lengthen. */
async function tasks(browser: Browser, page: Page, seconds: number): Promise<number[]> {
  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline'] });
  await page.waitForTimeout(seconds * 1000);
  type Event = { name: string; tid: number; tdur?: number; args: { name?: string } };
  const events: Event[] = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const threads = events.filter(({ args }) => args?.name === 'CrRendererMain').map(({ tid }) => tid);
  return events.flatMap(({ name, tid, tdur }) =>
    name === 'RunTask' && threads.includes(tid) && tdur ? tdur / 1000 : [],
  );
}

function summary(values: number[]): string {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (share: number): string => sorted[Math.ceil(share * sorted.length) - 1].toFixed(0);
  return `median ${at(0.5)} ms, 99th percentile ${at(0.99)} ms, longest ${at(1)} ms`;
}

const server = spawn(process.execPath, [cli, 'web', '--port', '0']);
const browser = await launchChromium();
try {
  const said = await new Promise<string>((resolve) => server.stderr.once('data', (text) => resolve(String(text))));
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.on('pageerror', (error) => console.error(error));
  await page.goto(/http\S+/.exec(said)?.[0] ?? said);
  await page.getByLabel('Temperature of sensor').fill('80');
  const flood = { name: 'flood.s', mimeType: 'text/plain', buffer: Buffer.from(FLOOD) };
  if (load === 'flood') await page.locator('#file-picker').setInputFiles(flood);
  await page.getByLabel('Speed', { exact: true }).selectOption({ label: 'Flat out' });
  await page.waitForTimeout(3000);
  console.log(`main thread, over 20 s: ${summary(await stalls(page, 20))}`);
  const work = await tasks(browser, page, 10);
  const share = work.reduce((sum, each) => sum + each) / 100;
  console.log(`its tasks' processor time, over 10 s: ${summary(work)}; ${share.toFixed(0)}% of a core`);
  console.log(`pause, 40 times: ${summary(await latencies(page, 40))}`);

  const session = await browser.newBrowserCDPSession();
  const began = Date.now();
  console.log('minute  page MB  worker MB  process MB  emulated');
  for (let minute = 0; minute <= Number(minutes); minute++) {
    await page.waitForTimeout(Math.max(0, began + minute * 60_000 - Date.now()));
    const sizes = [await heapOf(session, 'page'), await heapOf(session, 'worker'), await residentBytes(session)];
    const [time, rate, state] = await Promise.all(
      ['time', 'rate', 'state'].map((id) => page.getByTestId(id).innerText()),
    );
    const columns = sizes.map((size) => megabytes(size).padStart(10)).join('');
    console.log(`${String(minute).padStart(6)}${columns}   ${time.split('.')[0]} s, ${rate}, ${state}`);
  }
} finally {
  await browser.close();
  server.kill();
}
