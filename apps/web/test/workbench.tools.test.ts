// The built site in Chromium, used as a person would use it.
import { expect, test } from 'vitest';
import { fileOf, textFile } from './bench';
import { COUNTER, until, withWorkbench } from './page';

const open = withWorkbench();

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
  await until(() => field('Errors in the assembly source').innerText()).toMatch(/Line 5\s+Unknown instruction 'incl'/);
  await button('Assemble and run').click();
  await alerts().toContain('program.s: line 5');
  expect(await page.title()).toMatch(/^Notebook/);

  await write('Assembly source', COUNTER);
  await page.keyboard.press('Control+Enter');
  await holds('ER2').toBe('00000041');
  await page.locator('.cm-line', { hasText: 'bra again' }).click();
  await page.keyboard.press('F9');
  await shows('state').toBe('Breakpoint');
  await until(() => page.locator('.cm-line.current').innerText()).toBe('bra again');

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
  await page.getByRole('dialog').getByLabel(/^Chip/).selectOption('h8s2161b');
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
  // The translator would fall back without a word if the policy kept WebAssembly from the worker.
  const compiles = () =>
    WebAssembly.Module.exports(new WebAssembly.Module(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0)));
  expect(await page.workers()[0].evaluate(compiles)).toEqual([]);
  await button('Pause').click();
  await shows('state').toBe('Paused');
  const paused = await seconds();
  await field('Speed').selectOption({ label: 'Slow, 1/1000' });
  await page.keyboard.press('F8');
  await until(seconds).toBeGreaterThan(paused + 0.0005);
  expect(await seconds()).toBeLessThan(paused + 0.2);
});

test('every panel is reached by its key, names its controls, and fits at 1280 by 720', async () => {
  const { page, shows } = await open('dark');
  expect(await page.locator('html').getAttribute('data-theme')).toBe('dark');
  await shows('mouse-value').toBe('reporting');
  const tabs = await page.getByRole('tab').allInnerTexts();
  expect(tabs).toHaveLength(14);
  for (const [n, name] of tabs.entries()) {
    await page.keyboard.press(`Alt+${'12F34567890T-='[n]}`);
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
