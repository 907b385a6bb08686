// Reading firmware, C sources, transfers and the first visit, in Chromium.
import { expect, test } from 'vitest';
import { fileOf, textFile } from './bench';
import { until, withWorkbench } from './page';

const open = withWorkbench();

test('in a stripped image, the writer of a register is found and named, and a reload has the name in the call stack', async () => {
  const { page, drop, tab, field, button, reload, shows, titled, download } = await open();
  const stripped = fileOf('examples/firmware/images/hello.mot');
  await drop(stripped);
  await titled('hello.mot');
  await tab('Firmware');
  await field('Search the firmware').fill('TDR_1');
  await page.getByRole('option', { name: /TDR_1 register/ }).click();
  await field('Uses of TDR_1')
    .getByRole('button', { name: /^sub_\w+\+0x\w+ writes/ })
    .first()
    .click();
  const chosen = field('Disassembly').locator('[aria-selected=true]');
  await until(() => chosen.innerText()).toMatch(/mov\.b\s+r\dl,@TDR_1/);
  await chosen.locator('.gutter').click();
  await page.keyboard.press('n');
  await field('Name').fill('r0');
  await button('Keep').click();
  await until(() => page.getByRole('dialog').getByRole('alert').innerText()).toContain('name of a register');
  await field('Name').fill('put_byte');
  await field('Comment').fill('<b>sends</b> one letter');
  await button('Keep').click();
  await until(() => field('Uses of TDR_1').innerText()).toContain('put_byte+0x');

  await reload();
  await shows('state').toBe('Breakpoint');
  await until(() => field('Call stack').innerText()).toMatch(/^put_byte\+0x\w+\s+\w+\s+sub_/);
  await page.getByText('; <b>sends</b> one letter').waitFor();

  const symbols = await download(() => button('Export the symbols').click());
  expect(String(symbols.bytes)).toMatch(/^[\da-f]{8} T put_byte$[^]*^; [\da-f]{8} <b>sends<\/b> one letter$/m);
  await drop({ ...stripped, name: 'copy.mot' }, symbols);
  await titled('copy.mot');
  await button('Notes').click();
  await until(() => field('Notes').innerText()).toMatch(/put_byte[^]*one letter/);
});

test('strings show as strings, Back and Forward retrace the way, and the last instructions lead into the past', async () => {
  const { page, drop, tab, field, button, shows, titled, text } = await open();
  await drop(fileOf('examples/firmware/images/hello.mot'));
  await titled('hello.mot');
  await shows('terminal').toMatch(/^Hello/);
  await tab('Firmware');
  await shows('functions-run').toMatch(/^[1-9]\d* of \d+ functions have run/);
  await button('Strings').click();
  await field('Strings')
    .getByRole('option', { name: /"Hello/ })
    .click();
  const chosen = () => until(() => field('Disassembly').locator('[aria-selected=true]').innerText());
  await chosen().toMatch(/\.asciz\s+"Hello/);
  await page
    .getByRole('button', { name: /points/ })
    .first()
    .click();
  await chosen().toMatch(/mov/);
  await until(() => field('Disassembly').locator('[aria-selected=true] .heat').getAttribute('data-heat')).toBe('1');
  await button('Back').click();
  await chosen().toMatch(/\.asciz/);
  await page.keyboard.press('Alt+ArrowRight');
  await chosen().toMatch(/mov/);

  await button('Pause').click();
  await shows('state').toBe('Paused');
  await button('Last run').click();
  await until(() => field('Last instructions').innerText()).toMatch(/^sleep/);
  const count = async () => Number((await text('instructions')).replaceAll(',', ''));
  const before = await count();
  await button('Go back 3 instructions').click();
  await until(count).toBe(before - 3);
});

test('explore finds what the firmware wants, and adds it to the board', async () => {
  const { page, drop, button, field, shows, titled, tab } = await open();
  await drop(fileOf('examples/bring-up/images/controller.bin'));
  await titled('controller.bin');
  await button('Explore what the firmware wants').click();
  await button('Start').click();
  await field('Findings').waitFor({ timeout: 400_000 });
  for (const box of await field('Findings').getByRole('checkbox').all()) await box.uncheck();
  await field('Findings')
    .getByRole('checkbox', { name: /^battery:.*the chip keeps running/ })
    .check();
  await button('Add to the board').click();
  await shows('terminal').toContain('running on the battery');
  await page.getByRole('region', { name: 'Battery' }).waitFor();
  await tab('Editor');
  await button('Board file').click();
  await until(() => field('Board file').innerText()).toMatch(/battery: \{ type: smart-battery/);
});

test('an ELF file and its source give breakpoints and steps by line, and variables by their types', async () => {
  const { page, drop, tab, field, button, shows, titled, reload } = await open();
  await drop(fileOf('examples/debugging/logger.elf'), fileOf('examples/debugging/logger.c'));
  await titled('logger.elf');
  const current = () => until(async () => (await page.locator('.cm-line.current').innerText()).trim());
  await page.locator('.cm-line', { hasText: 'u16 sample = measure(tick);' }).click();
  await page.keyboard.press('F9');
  await page.locator('.cm-breakpoints .gutter').waitFor();
  await reload();
  await shows('state').toBe('Breakpoint');
  await current().toBe('u16 sample = measure(tick);');
  for (const [key, line] of [
    ['F10', 'store(sample);'],
    ['F11', 'static void store(u16 sample) {'],
    ['F10', 'log.samples[next] = sample;'],
    ['F10', 'if (next++ == SAMPLES) next = 0;'],
    ['F7', 'log.samples[next] = sample;'],
    ['F10', 'if (next++ == SAMPLES) next = 0;'],
  ]) {
    await page.keyboard.press(key);
    await current().toBe(line);
  }
  await tab('Watches');
  await until(() => field('Globals').innerText()).toContain('{samples: {4, 0, 0, 0, 0, 0, 0, 0}, limit: 1000}');
  await button('Parts of log').click();
  await until(() => field('Globals').innerText()).toMatch(/limit\s+u16\s+1000 H'03E8/);
});

test('transfers have meanings, lead to their waveforms and are exported; a voltage has a track', async () => {
  const { page, tab, field, button, shows, download, enter, drop, titled } = await open();
  await shows('mouse-value').toBe('reporting');
  await button('PS/2').click();
  await button('Key A').click();
  await tab('Host');
  await enter('Host command', 'read 30');
  await tab('Transfers');
  const list = field('Decoded transfers');
  for (const [search, row] of [
    ['keyboard a released', /Keyboard\s+A released\s+F0 1C[^]*LPC\s+keyboard: A released\s+60→9E/],
    ["ec read h'30", /EC: read H'30, which is H'50\s+66←80 62←30 62→50/],
    ['8042 configuration', /8042: configuration is H'/],
    ['StateOfCharge', /battery: RelativeStateOfCharge is 80%/],
    ['sensor', /sensor: temperature is 35 °C\s+48 W 00, 48 R 23 00/],
  ] as const) {
    await field('Find transfers').fill(search);
    await until(() => list.innerText()).toMatch(row);
  }
  await list.getByRole('option').first().click();
  await list.locator('[aria-selected=true]').waitFor();
  await until(() => page.locator('#decoded').textContent()).toMatch(
    /^I2C: start, address H'48 write ACK.*H'23 ACK.* stop/,
  );
  const { name, bytes } = await download(() => button('Export as CSV').click());
  expect([name, ...String(bytes).trim().split('\r\n').slice(0, 2)]).toEqual([
    'Notebook.csv',
    'start_s,end_s,bus,data,meaning,failed',
    expect.stringMatching(/^\d\.\d{9},\d\.\d{9},"I2C","48 W 00, 48 R 23 00","sensor: temperature is 35 °C",false$/),
  ]);

  await drop(textFile('idle.s', '1: sleep\nbra 1b'));
  await titled('idle.s');
  await button('Track').click();
  await page.getByRole('dialog').getByLabel('Kind').selectOption('analog');
  await field('Pin').fill('AN0');
  await button('Add').click();
  await tab('Pins');
  await field('AN0 on P70').fill('1.65');
  await until(() => page.locator('#decoded').textContent()).toContain('AN0: 1.65 V');
});

test('a first visit is greeted with three things to try, and the board editor completes', async () => {
  const { page, field, button, text, reload, tab, write } = await open();
  await until(() => field('Welcome').innerText()).toContain('emulates a Renesas H8S/2111B');
  await button('Heat it until the fan runs').click();
  await until(async () => parseInt(await text('fan-value'))).toBeGreaterThan(1000);
  await button('Type on its keyboard').click();
  await until(() => page.evaluate(() => document.activeElement!.className)).toContain('keys');
  await page.keyboard.press('q');
  await field('Find transfers').fill('pressed');
  await until(() => field('Decoded transfers').innerText()).toContain('keyboard: Q pressed');
  await button('Read its firmware').click();
  await field('Functions').getByRole('option').first().waitFor();
  await reload();
  expect(await field('Welcome').count()).toBe(0);

  await tab('Editor');
  await button('Board file').click();
  await write('Board file', 'parts:\n  heat: { ');
  for (const [typed, choice] of [
    ['ty', 'type'],
    ['lm7', 'lm75'],
    [', temp', 'temperature'],
  ]) {
    await page.keyboard.type(typed);
    await page.getByRole('option', { name: choice, exact: true }).click();
  }
  expect(await field('Board file').innerText()).toContain('heat: { type: lm75, temperature:');
});

test('the H8S/2329 runs from its external memory, and every panel shows it', async () => {
  const { page, drop, button, shows, enter, field } = await open();
  await drop(fileOf('examples/h8s2329/board.yaml'), fileOf('examples/h8s2329/images/scheduler.elf'));
  await button(/H8S\/2329 · mode 4 · 20 MHz/).waitFor();
  await shows('terminal').toMatch(/\w{4}/);
  await enter('Go to symbol or address', 'main');
  await field('Disassembly').locator('[aria-selected=true] .gutter').click();
  await button('Power off and on').click();
  await shows('place').toBe('main');
  for (const tab of await page.getByRole('tab').all()) {
    await tab.click();
    await page
      .locator(`#${await tab.getAttribute('aria-controls')} > :not([hidden])`)
      .first()
      .waitFor();
  }
  expect(await page.getByText('This panel has failed').count()).toBe(0);
  expect(await page.getByRole('alert').allInnerTexts()).toEqual([]);
});
