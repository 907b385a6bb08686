// Snapshots, stored work and bad files, in Chromium.
import { expect, test } from 'vitest';
import { fileOf, textFile } from './bench';
import { COUNTER, until, withWorkbench } from './page';

const open = withWorkbench();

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
  await until(() => field('Assembly source').innerText()).toContain('; not yet assembled');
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
  await (await page.context().newPage()).goto(page.url());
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
    [{ name: 'g.bin', bytes: new Uint8Array(600_000) }, 'g.bin'],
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
