// Where the workbench once stumbled on a user's own work, in Chromium.
import { expect, test } from 'vitest';
import { fileOf, textFile } from './bench';
import { COUNTER, until, withWorkbench } from './page';

const open = withWorkbench();
const image = (name: string) => fileOf(`examples/firmware/images/${name}`);

test('a program and a board that the user wrote outlast any number of other machines, until they are deleted', async () => {
  const { page, tab, write, button, holds, pick, drop, titled, download, reload, field } = await open();
  await tab('Editor');
  await write('Assembly source', `${COUNTER}; my own`);
  await button('Assemble and run').click();
  await holds('ER2').toBe('00000041');
  await button('Board file').click();
  await write('Board file', 'parts:\n  mine: { type: led, pin: P20 }');
  await button('Apply and restart').click();
  await button('Board file').waitFor();

  for (const title of [
    'Notebook',
    'Notebook, H8S/2161B',
    'Notebook, scripted',
    'Blink',
    'Hello',
    'Echo',
    'Tasks',
    'Units',
  ]) {
    await pick('Open', new RegExp(`^${title} `));
    await titled(title);
  }
  for (const file of [image('hello.mot'), image('echo.mot'), textFile('program.s', 'nop\nsleep')]) {
    await drop(file);
    await titled(file.name);
  }
  await reload();
  const exported = String((await download(() => pick('Open', 'Export the project'))).bytes);
  expect(exported).toMatch(/; my own[^]*mine: |mine: [^]*; my own/);
  await pick('Open', /^program\.s, draft 1 .*with your work/);
  await titled('program.s, draft 1');
  await button('Assembly').click();
  await until(() => field('Assembly source').innerText()).toContain('; my own');
  await tab('Board');
  await page.getByRole('img', { name: /^Mine/ }).waitFor();

  await pick('Open', 'Delete echo.mot');
  await until(() => page.locator('[role=menuitem]', { hasText: 'echo.mot' }).count()).toBe(0);
  await button('Undo').click();
  await until(() => page.locator('[role=menuitem]', { hasText: 'echo.mot' }).count()).toBe(1);
});

test('an image gets the chip and the mode that fit it, or an offer of them', async () => {
  const { page, drop, button, alerts, shows, titled } = await open();
  await drop(image('vendor-style.mot'));
  await button(/^vendor-style.mot H8S\/2161B/).waitFor();
  await page.getByText('vendor-style.mot runs on the H8S/2161B').waitFor();
  await shows('terminal').toMatch(/\w{3}/);
  await drop(image('tasks-mode3.mot'));
  await button(/H8S\/2111B · mode 3/).waitFor();
  await drop(fileOf('examples/h8s2329/images/peer.elf'));
  await button(/^peer.elf H8S\/2329/).waitFor();
  // NOP and SLEEP at H'400000, which is also its entry point.
  await drop(textFile('sim.mot', 'S2084000000000018036\nS804400000BB\n'));
  await button(/^sim.mot bare machine/).waitFor();

  await drop(image('hello.mot'));
  await button(/^hello.mot H8S\/2111B/).click();
  await page.getByRole('dialog').getByLabel(/^Chip/).selectOption('h8s2111b');
  await button('Apply and restart').click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await drop(image('vendor-style.mot'));
  await alerts().toContain("outside the chip's memory");
  await button('Use the H8S/2161B').click();
  await titled('vendor-style.mot');
});

test('several images load together, and raw binaries get their addresses', async () => {
  const { drop, button, field, holds, titled } = await open();
  // A reset vector; and mov.l #0x41,er2, sleep.
  await drop(
    { name: 'boot.bin', bytes: Uint8Array.of(0, 0, 0x80, 0) },
    { name: 'app.bin', bytes: Uint8Array.of(0x7a, 2, 0, 0, 0, 0x41, 1, 0x80) },
  );
  await button('Set their addresses').click();
  await field('Base address of app.bin').fill('0x8000');
  await button('Apply and restart').click();
  await titled('boot.bin + app.bin');
  await holds('ER2').toBe('00000041');
});

test('a breakpoint in the editor follows its line', async () => {
  const { page, tab, write, holds, shows, button } = await open();
  await tab('Editor');
  await write('Assembly source', COUNTER);
  await page.keyboard.press('Control+Enter');
  await holds('ER2').toBe('00000041');
  await page.locator('.cm-line', { hasText: 'mov.l er1' }).click();
  await page.keyboard.press('F9');
  await shows('state').toBe('Breakpoint');

  await page.keyboard.press('Home');
  await page.keyboard.insertText('mov.l #0x77,er3\nnop\n');
  const rowOf = async (selector: string) => Math.round((await page.locator(selector).boundingBox())!.y / 19);
  await until(
    async () => (await rowOf('.cm-breakpoints .gutter')) - (await rowOf('.cm-line:has-text("mov.l er1")')),
  ).toBe(0);
  await button('Assemble and run').click();
  await holds('ER3').toBe('00000077');
  await shows('state').toBe('Breakpoint');
  await until(() => page.locator('.cm-line.current').innerText()).toBe('mov.l er1,@0xffe900');
});

test('a program with no reset vector gets one, and may have macros', async () => {
  const { page, tab, write, holds, field } = await open();
  await tab('Editor');
  await write('Assembly source', '.macro plus n\nadd.w #\\n,r0\n.endm\nmov.w #5,r0\nplus 3\nsleep');
  await page.keyboard.press('Control+Enter');
  await holds('ER0').toMatch(/0008$/);
  await page.getByText('The program has no reset vector').waitFor();
  await write('Assembly source', '.org 0\nmov.w #5,r0');
  await until(() => field('Errors in the assembly source').innerText()).toMatch(
    /Line 2\s+Address 0 holds the reset vector/,
  );
});

test("watches and breakpoints stay when a board file comes, a watch takes an index, and the board's warnings show", async () => {
  const { page, drop, tab, enter, field, titled, alerts, shows } = await open();
  await drop(fileOf('examples/debugging/logger.elf'));
  await titled('logger.elf');
  await tab('Watches');
  await enter('Add a watch', 'log.samples[1]');
  await enter('Add a breakpoint', 'report');
  await field('Enable report').waitFor();
  await drop(textFile('b.yaml', 'firmware: logger.elf\nscript:\n  - note: “hello”\n'));
  await titled('b.yaml');
  await alerts().toMatch(/b\.yaml:3: .*quote/);
  await shows('place').toBe('report');
  // The sample of tick 11 is 3 * 11 + 1.
  await until(() => field('Watched values').innerText()).toMatch(/log\.samples\[1\]\s+u16\s+34 /);

  await drop(textFile('t.s', 'sleep\ntable: .word 10, 20, 30'));
  await titled('t.s');
  await enter('Add a watch', 'table[1]');
  await until(() => page.getByLabel('Watched values').innerText()).toMatch(/table\[1\]\s+u16\s+20 /);
});

test('going back says so, reaches the first instruction, and reports a longword whole', async () => {
  const { page, drop, tab, enter, field, shows, button, holds } = await open();
  await drop(textFile('count.s', COUNTER));
  await holds('ER2').toBe('00000041');
  await button('Pause').click();
  await shows('state').toBe('Paused');
  const said = await page.evaluateHandle(() => {
    const [state, all] = [document.querySelector('.state')!, [] as string[]];
    new MutationObserver(() => all.push(state.textContent!)).observe(state, { subtree: true, characterData: true });
    return all;
  });
  await button('Step back').click();
  await until(() => said.jsonValue()).toEqual(['Going back', 'Paused']);

  await page.keyboard.press('Shift+F8');
  await shows('state').toBe('Start of history');
  await shows('place').toBe('start');
  await shows('instructions').toBe('0');
  await until(() => page.locator('[role=option][aria-current=true]').innerText()).toMatch(/^000200/);

  await tab('Watches');
  await field('Kind of breakpoint').selectOption('write');
  await enter('Add a breakpoint', 'ffe900 if er1 == 0x10002');
  await field('Enable ffe900 if er1 == 0x10002').waitFor();
  await enter('ER1', '10000');
  await page.keyboard.press('F8');
  await shows('state').toBe("Wrote H'00010002 to H'FFE900 (ram_ffe900)");
});

test("a shortcut sends the firmware nothing, Caps Lock lights its LED, and only the manual's units are listed", async () => {
  const { page, shows, button, field, tab } = await open();
  const codes = () => until(async () => (await field('Scan codes at the host').textContent())!.trim());
  await shows('mouse-value').toBe('reporting');
  await page.locator('.keys').focus();
  await page.keyboard.press('Alt+2');
  await field('Assembly source').waitFor();
  await page.keyboard.press('Alt+1');
  await until(() => page.evaluate(() => document.activeElement!.className)).toContain('keys');
  await page.keyboard.press('Alt+KeyQ');
  await codes().toBe('38 10 90 B8');

  for (const state of ['lit', 'dark']) {
    await button('Key Caps (CapsLock)').click();
    await page.getByRole('img', { name: `Caps lock LED: ${state}` }).waitFor();
  }
  await tab('Peripherals');
  await until(() => field('Unit').innerText()).toContain('sci1');
  expect(await field('Unit').innerText()).not.toMatch(/noPwm|serialPins/);
  await field('Find a register or field').fill('SPSR');
  await field('SPSR').waitFor();
});

test('a register stays marked as changed, even if its panel saw the stop before the status bar did', async () => {
  const { page, tab, write, button, holds, field, shows } = await open();
  await tab('Editor');
  await write('Assembly source', COUNTER);
  await button('Assemble and run').click();
  await holds('ER2').toBe('00000041');
  await page.locator('.cm-line', { hasText: 'bra again' }).click();
  await page.keyboard.press('F9');
  await shows('state').toBe('Breakpoint');

  for (const value of ['00000100', '00000200', '00000300']) {
    await field('ER1').fill(value);
    // In one go, so that the run has been asked for before the edit is answered.
    await field('ER1').evaluate((box) => {
      for (const key of ['Enter', 'F8'])
        box.dispatchEvent(new KeyboardEvent('keydown', { key, code: key, bubbles: true }));
    });
    await holds('ER1').toBe(value.replace(/0$/, '1'));
    await shows('state').toBe('Breakpoint');
    // Long enough for every look that the stop causes.
    await page.waitForTimeout(500);
    expect(await field('ER1').getAttribute('data-changed')).toBe('true');
  }
});
