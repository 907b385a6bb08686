// The built site in Chromium, used as a person would use it.
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { fileOf, textFile } from './bench';
import { launchChromium } from './chromium';
import { openWorkbench, serve, until } from './page';

let browser: Browser;
let server: Awaited<ReturnType<typeof serve>>;

beforeAll(async () => {
  [browser, server] = [await launchChromium(), await serve()];
});

afterAll(async () => {
  server?.stop();
  await browser?.close();
});

const open = () => openWorkbench(browser, server.url);

const COUNTER = `.long start
.org 0x200
start: mov.l #0xfff000,sp
mov.l #0x41,er2
again: inc.l #1,er1
mov.l er1,@0xffe900
bra again
`;

test('the first screen runs the notebook: keys reach the host, heat spins the fan, and the rest responds', async () => {
  const { page, shows, button, field, text } = await open();
  const lamp = (name: string) => page.getByRole('img', { name }).waitFor();
  await shows('terminal').toContain('battery: 80%');
  await shows('mouse-value').toBe('reporting');
  await lamp('Power LED: lit');

  await button('Key H').click();
  await page.keyboard.type('8s');
  await until(async () => (await field('Scan codes at the host').textContent())!.trim()).toMatch(
    /^23 (23 )*A3 09 89 1F 9F$/,
  );

  expect(await text('fan-value')).toBe('0 rpm');
  await field('Temperature of sensor').fill('75');
  await until(async () => parseInt(await text('fan-value'))).toBeGreaterThan(3500);

  await page.getByRole('switch', { name: 'Charging' }).click();
  await lamp('Charge LED: lit');
  await page.getByRole('switch', { name: 'Closed' }).click();
  await shows('terminal').toContain('lid: closed');
  await button('Suspend').click();
  await lamp('Power LED: dark');
  await shows('power').toBe('software standby');
});

test('a dropped S-record runs, and the terminal talks to it', async () => {
  const { page, drop, shows } = await open();
  await drop(fileOf('examples/firmware/images/hello.mot'));
  await shows('terminal').toMatch(/^Hello/);
  await page.locator('#file-picker').setInputFiles({
    name: 'echo.mot',
    mimeType: 'text/plain',
    buffer: Buffer.from(fileOf('examples/firmware/images/echo.mot').bytes),
  });
  await until(() => page.title()).toBe('echo.mot · h8s workbench');
  await page.getByTestId('terminal').click();
  await page.keyboard.type('ping');
  await shows('terminal').toMatch(/^ping\s*$/);
});

test('a breakpoint stops the notebook, and a step back undoes a step', async () => {
  const { page, enter, shows, text, button, field } = await open();
  await enter('Go to symbol or address', 'thermal_poll');
  await page.locator('[role=option][aria-selected=true] .gutter').click();
  await shows('state').toBe('Breakpoint');
  await shows('place').toBe('thermal_poll');
  await until(() => field('Call stack').innerText()).toMatch(/^thermal_poll\s/);
  const [time, count] = [await text('time'), await text('instructions')];
  await button('Step into').click();
  await shows('place').toMatch(/^thermal_poll\+/);
  await shows('instructions').not.toBe(count);
  await page.keyboard.press('F7');
  await shows('place').toBe('thermal_poll');
  await shows('time').toContain(time);
  await shows('instructions').toBe(count);
});

test('the editor shows errors on their lines, assembles, and breaks on a line; registers and memory can be edited', async () => {
  const { page, tab, write, field, shows, holds, enter, alerts, button } = await open();
  await tab('Editor');
  await write('Assembly source', COUNTER.replace('inc.l', 'incl'));
  await until(() =>
    page
      .locator('.cm-lintRange-error')
      .allInnerTexts()
      .then((all) => all.join('')),
  ).toContain('incl');
  expect(await field('Errors in the assembly source').innerText()).toMatch(/Line 5\s+Unknown instruction 'incl'/);
  await button('Assemble and run').click();
  await alerts().toContain('program.s: line 5');
  expect(await page.title()).toMatch(/^Notebook/);

  await write('Assembly source', COUNTER);
  await page.keyboard.press('Control+Enter');
  await holds('ER2').toBe('00000041');
  await page.locator('.cm-line', { hasText: 'bra again' }).click();
  await page.keyboard.press('F9');
  await shows('state').toBe('Breakpoint');
  expect(await page.locator('.cm-line.current').innerText()).toBe('bra again');

  await enter('ER1', 'xyz');
  await alerts().toContain('ER1 takes up to 8 hexadecimal digits');
  await enter('ER1', 'cafe00');
  await page.keyboard.press('F8');
  await holds('ER1').toBe('00CAFE01');
  expect(await field('ER1').getAttribute('data-changed')).toBe('true');
  expect(await field('ER2').getAttribute('data-changed')).toBe('false');

  await tab('Memory');
  await enter('Address or symbol', 'ffe904');
  await shows('memory-cursor').toContain('FFE904');
  await page.keyboard.type('5a');
  await until(() => page.getByRole('row', { name: /^FFE900/ }).textContent()).toContain('00CAFE015A');

  await tab('Peripherals');
  await field('Find a register or field').fill('P1D');
  await enter('P1DDR', '01');
  // The pins that are still inputs read as 1.
  await holds('P1DR').toBe('FE');
  await button('P1DR.P10DR').click();
  await holds('P1DR').toBe('FF');
  await tab('Pins');
  await button(/^P10: out, high/).waitFor();
  await button(/^P11: in, floating/).click();
  await button(/^P11: in, low, held at 0/).waitFor();
  await field('AN0 on P70').fill('1.65');
  await button(/^P70: .*held at 1.65 V/).waitFor();
});

test('a snapshot brings its moment back, from the menu or from a file, and work survives a reload', async () => {
  const { page, tab, write, shows, holds, enter, pick, text, drop, download, reload, field, button, alerts } =
    await open();
  await tab('Editor');
  await write('Assembly source', COUNTER);
  await button('Assemble and run').click();
  await holds('ER2').toBe('00000041');
  await button('Pause').click();
  await enter('ER3', '1234');
  await holds('ER3').toBe('00001234');
  const time = await text('time');
  await pick('Snapshots', 'Take a snapshot');
  const snapshot = await download(() => pick('Snapshots', /^Download/));
  await tab('Watches');
  await enter('Add a watch', 'er2 + 1');
  await enter('Add a breakpoint', 'again if er1 == 7');
  await field('Enable again if er1 == 7').waitFor();
  await write('Assembly source', `${COUNTER}; not yet assembled`);
  await button(/^Theme/).click();
  await button(/^Theme/).click();

  await reload();
  await shows('state').toBe('Breakpoint');
  await holds('ER1').toBe('00000007');
  await holds('ER3').toBe('00000000');
  await until(() => page.getByRole('region', { name: 'Watches', exact: true }).innerText()).toMatch(/er2 \+ 1\s+66/);
  expect(await field('Assembly source').innerText()).toContain('; not yet assembled');
  expect(await page.locator('html').getAttribute('data-theme')).toBe('dark');

  await pick('Snapshots', /^program\.s at/);
  await shows('time').toBe(time);
  await holds('ER3').toBe('00001234');
  await button('Power off and on').click();
  await holds('ER3').toBe('00000000');
  await drop(snapshot);
  await holds('ER3').toBe('00001234');

  const project = await download(() => pick('Open', 'Export the project'));
  await pick('Open', /^Hello/);
  await shows('terminal').toMatch(/^Hello/);
  await drop(snapshot);
  await alerts().toContain('the snapshot is of another board');
  await drop(project);
  await holds('ER1').toBe('00000007');
});

test('stored work that cannot be read is kept, and can be downloaded', async () => {
  const { page, shows, alerts, download, pick, reload } = await open();
  await shows('storage').toBe('Stored in this browser');
  const later = { format: 'h8s-workbench', version: 99, precious: 'work' };
  await page.evaluate(async (value) => {
    const request = indexedDB.open('h8s-workbench');
    await new Promise((resolve) => (request.onsuccess = resolve));
    const transaction = request.result.transaction('projects', 'readwrite');
    transaction.objectStore('projects').put(value, 'project');
    await new Promise((resolve) => (transaction.oncomplete = resolve));
  }, later);
  await reload();
  await alerts().toContain('it is of version 99');
  await reload();
  const { bytes } = await download(() => pick('Open', 'Export earlier project 1'));
  expect(JSON.parse(String(bytes))).toEqual(later);
});

test('a second tab takes over the storing, and the first says so', async () => {
  const { page, shows, alerts } = await open();
  await (await page.context().newPage()).goto(server.url);
  await alerts().toContain('open in another tab');
  await shows('storage').toBe('Not stored');
});

test('a bad file gives a clear message, and the machine runs on', async () => {
  const { page, drop, alerts, shows, seconds, text } = await open();
  await shows('terminal').toContain('battery: 80%');
  for (const [file, message] of [
    [textFile('a.mot', 'S1130000285F245F2212226A000424290008237C2B\n'), 'a.mot, line 1: bad checksum'],
    [textFile('b.bin', 'PK\x03\x04 and so on'), 'zip archive'],
    [textFile('c.bin', ''), 'c.bin: the file is empty'],
    [textFile('d.yaml', 'parts:\n  x: { type: kettle }'), 'd.yaml:2:'],
    [textFile('e.snap', 'H8SSNAP\x1a'), 'e.snap: the snapshot is damaged'],
    [textFile('f.json', '{ "format": "h8s-workbench", '), 'f.json: it is cut short'],
    [{ name: 'g.bin', bytes: new Uint8Array(70_000) }, 'g.bin'],
  ] as const) {
    const before = await seconds();
    await drop(file);
    await alerts().toContain(message);
    await until(seconds).toBeGreaterThan(before);
  }
  expect([await text('state'), await page.title()]).toEqual(['Running', 'Notebook · h8s workbench']);
  await shows('terminal').toContain('battery: 80%');
});

test('markup in a symbol, a file name or serial output shows as text', async () => {
  const { page, drop, shows, alerts, enter } = await open();
  const markup = '<img src=x>';
  const replace = (bytes: Buffer, text: string, by: string) => {
    expect(bytes.includes(text)).toBe(true);
    for (let at; (at = bytes.indexOf(text)) >= 0;) bytes.write(by.padEnd(text.length), at);
  };
  const bytes = Buffer.from(fileOf('examples/notebook/images/h8s2111b.coff').bytes);
  replace(bytes, 'temperature', markup);
  replace(bytes, 'tasks_run\0', '<b>ad</b>\0');
  await drop({ name: `${markup}.coff`, bytes });
  await shows('terminal').toContain(`${markup}: no answer`);
  await shows('place').toContain('<b>ad</b>+0x');
  await until(() => page.getByLabel('Call stack').innerText()).toContain('<b>ad</b>');
  await enter('Go to symbol or address', '<b>ad</b>');
  await page.getByText('<b>ad</b>:').waitFor();
  expect(await page.locator('.machine').innerText()).toContain(`${markup}.coff`);
  await drop(textFile(`${markup}.mot`, ''));
  await alerts().toContain(`${markup}.mot`);
  expect(await page.locator('img[src=x]').count()).toBe(0);
  expect(await page.locator('b', { hasText: /^ad$/ }).count()).toBe(0);
});

test('the analyser decodes, measures and exports, and the host console reads the EC', async () => {
  const { page, field, button, download, tab, enter, shows, pick } = await open();
  const decoded = () => until(() => page.locator('#decoded').textContent());
  await decoded().toMatch(/I2C: .*address H'(48|0B) read ACK/);
  await shows('mouse-value').toBe('reporting');
  await field('What the window follows').selectOption({ label: 'Follow Keyboard' });
  await button('PS/2').click();
  await button('Key A').click();
  await decoded().toContain("Keyboard: device H'F0, device H'1C");
  await tab('Host');
  await enter('Host command', 'read 30');
  await until(() => field('Traffic of the host').innerText()).toMatch(/H'1E from the keyboard[^]*H'30: H'50/);

  await pick('Open', /^Blink/);
  await until(() => page.title()).toMatch(/^Blink/);
  await button('Track').click();
  await field('Signal').fill('P99');
  await button('Add').click();
  await page.getByRole('dialog').getByRole('alert').waitFor();
  await field('Signal').fill('P20');
  await button('Add').click();
  await shows('time').toMatch(/^[1-9]/);
  await page.keyboard.press('Alt+7');
  await until(() => page.evaluate(() => document.activeElement!.className)).toBe('plot');
  const cursors = () => field('Cursors').innerText();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('[');
  await until(cursors).toMatch(/A \d/);
  await page.keyboard.press('{');
  await until(cursors).toContain('Δ 200 ms · 5 Hz');
  const { name, bytes } = await download(() => button('Export as VCD').click());
  expect([name, String(bytes)]).toEqual(['Blink.vcd', expect.stringMatching(/\$var wire 1 ! P20 \$end[^]*\n1!\n/)]);
});

test('a hazard leads to its instruction; chip, mode and clock can be chosen', async () => {
  const { page, drop, tab, button, shows, field } = await open();
  await drop(
    textFile('bad.s', '.long start\n.org 0x200\nstart: nop\nculprit: bset #0,@P1DDR\n.rept 40\nnop\n.endr\n1: bra 1b'),
  );
  await tab('Hazards 1');
  await button('000202 culprit').click();
  await until(() => page.locator('[role=option][aria-selected=true]').textContent()).toMatch(/bset #0x0,@P1DDR/);
  await button('Go back to just before bus-write-only').click();
  await shows('place').toBe('culprit');

  await drop(fileOf('examples/firmware/images/tasks-mode3.mot'));
  await button(/^tasks-mode3/).click();
  await page.getByRole('dialog').getByLabel('Chip').selectOption('h8s2161b');
  await page.getByRole('dialog').getByLabel(/^Mode/).selectOption({ index: 2 });
  await field('Clock').fill('99MHz');
  await button('Apply and restart').click();
  await page.getByRole('dialog').getByRole('alert').waitFor();
  await field('Clock').fill('8MHz');
  await button('Apply and restart').click();
  await button(/H8S\/2161B · mode 3 · 8 MHz/).waitFor();
});

test('flat out, it outruns real time and still takes commands', async () => {
  const { page, field, seconds, shows, button } = await open();
  await field('Speed').selectOption({ label: 'Flat out' });
  await until(seconds).toBeGreaterThan(30);
  await button('Pause').click();
  await shows('state').toBe('Paused');
  const paused = await seconds();
  await field('Speed').selectOption({ label: 'Slow, 1/1000' });
  await page.keyboard.press('F8');
  await until(seconds).toBeGreaterThan(paused + 0.0005);
  expect(await seconds()).toBeLessThan(paused + 0.2);
});

test('every panel is reached by its key, names its controls, and fits at 1280 by 720', async () => {
  const { page, shows } = await openWorkbench(browser, server.url, 'dark');
  expect(await page.locator('html').getAttribute('data-theme')).toBe('dark');
  await shows('mouse-value').toBe('reporting');
  const tabs = await page.getByRole('tab').allInnerTexts();
  expect(tabs).toHaveLength(12);
  for (const [n, name] of tabs.entries()) {
    await page.keyboard.press(`Alt+${'1234567890-='[n]}`);
    const panel = page.getByRole('tabpanel', { name });
    await panel.locator('> *').first().waitFor();
    await until(() => page.evaluate(() => document.activeElement!.closest('[id^=panel-], [id^=tab-]')?.id)).toContain(
      name,
    );
    expect(await page.locator('body').ariaSnapshot()).not.toMatch(
      /- (button|textbox|combobox|slider|checkbox|switch|radio)( \[.*\])?(:.*)?$/m,
    );
    const overflowing = await page.evaluate(() =>
      [
        ...document.querySelectorAll(
          'html, .toolbar .group, .status, .dock > header, .tools, .scrolls, .side, .units label, .fields .bit, .card, .key span',
        ),
      ]
        .filter((element) => element.scrollWidth > element.clientWidth + (element.matches('.card') ? 3 : 0))
        .map((element) => element.className || element.textContent),
    );
    expect([name, overflowing]).toEqual([name, []]);
  }
});
