import { describe, expect, it } from 'vitest';
import { EC } from './ec';
import { CHIPS } from './notebook';
import { boot } from './test/boot';

describe.each(CHIPS)('the keyboard controller on the %s', (chip) => {
  it("passes Linux's start-up sequence", async () => {
    const { i8042, mouse } = await boot(chip);
    const steps = i8042.startUp({ reset: true });
    expect(steps).toContainEqual({ name: 'identify keyboard', ok: true, detail: "H'AB H'41" });
    expect(steps).toContainEqual({ name: 'probe wheel', ok: true, detail: "ID H'04" });
    expect(mouse.enabled).toBe(true);
  });

  it('gates A20, and shows it in the output port', async () => {
    const { host, i8042 } = await boot(chip);
    i8042.setA20(false);
    expect([host.a20, i8042.command([0xd0])]).toEqual([false, [0b01]]);
    i8042.setA20(true);
    expect([host.a20, i8042.command([0xd0])]).toEqual([true, [0b11]]);
  });

  it("resets the PC on command H'FE", async () => {
    const { board, i8042 } = await boot(chip);
    i8042.queueCommand([0xfe]);
    board.waitForPin('PC1', 'low', { within: '2ms' });
    board.waitForPin('PC1', 'high', { within: '20us' });
    expect(board.pin('PC1').floating).toBe(true);
  });

  describe('the built-in keyboard', () => {
    it("brings a key to port H'60 with IRQ1", async () => {
      const { matrix, i8042 } = await boot(chip);
      matrix.press('A');
      expect(i8042.read({ within: '20ms' })).toBe(0x1e);
      matrix.release('A');
      expect(i8042.read({ within: '20ms' })).toBe(0x9e);
      expect(i8042.received.map(({ irq }) => irq)).toEqual([1, 1]);
    });

    it('speaks set 2 when translation is off', async () => {
      const { matrix, i8042, scanCodes } = await boot(chip);
      matrix.tap('ArrowUp');
      expect(scanCodes()).toEqual([0xe0, 0x48, 0xe0, 0xc8]);
      i8042.command([0x60, 0x07]);
      matrix.tap('ArrowUp');
      expect(scanCodes()).toEqual([0xe0, 0x75, 0xe0, 0xf0, 0x75]);
    });

    it('gives every key the codes that a PS/2 keyboard gives it', async () => {
      const { board, matrix, keyboard, scanCodes } = await boot(chip, { checkRam: false });
      const keys = Object.keys(board.definition.parts.matrix.options.keys as object);
      expect(keys).toHaveLength(86);
      for (const key of keys) {
        keyboard.tap(key);
        const expected = scanCodes('20ms');
        matrix.tap(key, '25ms');
        expect(scanCodes('50ms'), key).toEqual(expected);
        expect(expected.at(-1), key).toBe(expected[expected.length / 2 - 1] | 0x80);
      }
    });

    it('ignores a contact that closes for less than a scan', async () => {
      const { matrix, scanCodes } = await boot(chip);
      matrix.tap('A', '2ms');
      expect(scanCodes()).toEqual([]);
    });

    it('holds back a third key that makes a ghost, until it is the only one that can be down', async () => {
      const { matrix, scanCodes } = await boot(chip);
      matrix.press('Q');
      matrix.press('W');
      expect(scanCodes()).toEqual([0x10, 0x11]);
      matrix.press('A'); // With Q and W, it makes S look pressed.
      expect(scanCodes()).toEqual([]);
      matrix.release('W');
      expect(scanCodes()).toEqual([0x1e, 0x91]);
    });

    it('repeats a held key at the rate that the host has set', async () => {
      const { matrix, i8042, scanCodes } = await boot(chip);
      i8042.keyboardCommand([0xf3, 0x0c]); // After 250 ms, ten a second.
      matrix.press('A');
      expect(scanCodes('240ms')).toEqual([0x1e]);
      expect(scanCodes('1s')).toEqual(Array(10).fill(0x1e));
    });

    it('answers echo, identify, resend and the question of its scan code set', async () => {
      const { i8042 } = await boot(chip);
      i8042.command([0x60, 0x07]);
      expect(i8042.keyboardCommand([0xee])).toEqual([0xee]);
      expect(i8042.keyboardCommand([0xf2])).toEqual([0xab, 0x83]);
      expect(i8042.keyboardCommand([0xfe])).toEqual([0x83]);
      expect(i8042.keyboardCommand([0xf0, 0])).toEqual([2]);
      expect(() => i8042.keyboardCommand([0xf0, 3])).toThrow("answered H'03 with H'FE");
    });

    it('reports nothing while it is disabled', async () => {
      const { matrix, i8042, scanCodes } = await boot(chip);
      i8042.keyboardCommand([0xf5]);
      matrix.tap('A');
      expect(scanCodes()).toEqual([]);
      i8042.keyboardCommand([0xf4]);
      matrix.tap('B');
      expect(scanCodes()).toEqual([0x30, 0xb0]);
    });
  });

  describe('a PS/2 keyboard', () => {
    it('is translated like the built-in one', async () => {
      const { keyboard, scanCodes } = await boot(chip);
      keyboard.type('Hi');
      expect(scanCodes()).toEqual([0x2a, 0x23, 0xa3, 0xaa, 0x17, 0x97]);
      keyboard.tap('Pause');
      expect(scanCodes()).toEqual([0xe1, 0x1d, 0x45, 0xe1, 0x9d, 0xc5]);
    });

    it('lights Caps Lock with the built-in one, and again when it is plugged in anew', async () => {
      const { i8042, keyboard, capsLockLed, scanCodes } = await boot(chip);
      i8042.keyboardCommand([0xed, 0x04]);
      expect(scanCodes()).toEqual([]);
      expect([capsLockLed.lit, keyboard.leds.capsLock]).toEqual([true, true]);
      keyboard.powerOn();
      expect(keyboard.leds.capsLock).toBe(false);
      expect(scanCodes('600ms')).toEqual([]);
      expect(keyboard.leds.capsLock).toBe(true);
    });

    it('is held off while the host does not listen, and loses nothing', async () => {
      const { board, i8042, keyboard, matrix, scanCodes } = await boot(chip);
      i8042.command([0xad]);
      keyboard.type('a'.repeat(15));
      expect(scanCodes('400ms')).toEqual([]);
      expect([board.pin('keyboard.clock').level, keyboard.pending]).toEqual([0, true]);
      matrix.tap('B');
      board.runFor('100ms');
      i8042.command([0xae]);
      const codes = scanCodes();
      expect(codes.filter((code) => code % 0x80 === 0x1e)).toEqual(Array(15).fill([0x1e, 0x9e]).flat());
      expect(codes.filter((code) => code % 0x80 !== 0x1e)).toEqual([0x30, 0xb0]);
    });

    it.each(['badParity', 'badStopBit', 'cutOff'] as const)('is asked again after the fault %s', async (fault) => {
      const { keyboard, ec, scanCodes } = await boot(chip);
      keyboard[fault]();
      keyboard.tap('A');
      expect(scanCodes()).toEqual([0x1e, 0x9e]);
      expect(keyboard.transfers[1]).toMatchObject({ from: 'host', byte: 0xfe });
      expect(ec.read(EC.ps2Errors)).toBe(1);
    });

    it('can be missing', async () => {
      const { board, i8042, matrix, scanCodes } = await boot(chip);
      board.pin('PA2').disconnect(board.pin('keyboard.clock'));
      board.pin('PA3').disconnect(board.pin('keyboard.data'));
      i8042.startUp();
      matrix.tap('A');
      expect(scanCodes()).toEqual([0x1e, 0x9e]);
    });
  });

  describe('a PS/2 mouse', () => {
    it('brings its packets with IRQ12', async () => {
      const { i8042, mouse, mouseBytes } = await boot(chip);
      i8042.mouseCommand([0xf4]);
      mouse.press('left');
      mouse.move(5, -3);
      expect(mouseBytes()).toEqual([0x29, 5, 0xfd]);
      expect(i8042.received.at(-1)).toMatchObject({ from: 'mouse', irq: 12 });
    });

    it('has a packet passed on once, though it sends all of it again after a bad byte', async () => {
      const { board, i8042, mouse, mouseBytes } = await boot(chip);
      i8042.startUp();
      mouse.move(1, 2);
      board.waitForPin('mouse.clock', 'low');
      mouse.badParity(); // The first byte is on its way, so this spoils the second.
      expect(mouseBytes()).toEqual([0x08, 1, 2, 0]);
      expect(mouse.transfers.slice(-7).map(({ byte }) => byte)).toEqual([0x08, 1, 0xfe, 0x08, 1, 2, 0]);
    });

    it('is held off while its port is disabled, and loses nothing', async () => {
      const { i8042, mouse, mouseBytes } = await boot(chip);
      i8042.mouseCommand([0xf4]);
      i8042.command([0xa7]);
      for (let n = 0; n < 10; n++) mouse.click();
      expect(mouseBytes('300ms')).toEqual([]);
      expect(mouse.pending).toBe(true);
      i8042.command([0xa8]);
      expect(mouseBytes('300ms')).toEqual(Array(10).fill([9, 0, 0, 8, 0, 0]).flat());
    });

    it.each([
      ['clock', 1],
      ['data', 3],
    ] as const)('times out while its %s line is stuck, fails the port test, and recovers', async (line, result) => {
      const { board, i8042, mouse } = await boot(chip);
      mouse.stick(line);
      expect(() => i8042.mouseCommand([0xf2])).toThrow('the controller reports no mouse');
      expect(i8042.command([0xa9])).toEqual([result]);
      mouse.unstick();
      board.runFor('10ms');
      expect(i8042.mouseCommand([0xf2])).toEqual([0]);
      expect(i8042.command([0xa9])).toEqual([0]);
    });
  });
});
