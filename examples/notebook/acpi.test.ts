import { describe, expect, it } from 'vitest';
import { EC, EVENT } from './ec';
import { CHIPS } from './notebook';
import { boot } from './test/boot';

// Bits of port H'66.
const BURST = 0x10;
const SCI_EVT = 0x20;

describe.each(CHIPS)('the ACPI EC on the %s', (chip) => {
  it('keeps what is written to its scratch bytes, and ignores a write to a reading', async () => {
    const { ec } = await boot(chip);
    ec.write(EC.scratch, 0x12);
    ec.write(0xff, 0x34);
    ec.write(EC.version, 0x56);
    expect([ec.read(EC.scratch), ec.read(0xff), ec.read(EC.version)]).toEqual([0x12, 0x34, 1]);
  });

  it('tells of the lid by an SCI, once for all its bouncing', async () => {
    const { board, ec, lid, flags } = await boot(chip);
    expect(flags()).toContain('lidOpen');
    lid.press();
    board.waitForPin('host.SCI', 'low', { within: '30ms' });
    board.runFor('100ms');
    expect(ec.events).toEqual([EVENT.lid]);
    expect(flags()).not.toContain('lidOpen');
    expect(ec.query()).toBe(0);
  });

  it('keeps events in order until they are queried', async () => {
    const { board, host, ec, lid, battery } = await boot(chip);
    board.pin('host.SCI').disconnect(board.pin('PB1'));
    lid.press();
    battery.setCharge('5%');
    board.waitForSerial('battery: 5%', { within: '3s' });
    expect(host.inb(0x66) & SCI_EVT).toBe(SCI_EVT);
    expect(ec.query()).toBe(EVENT.lid);
    // The driver has seen that SCI_EVT is still set, and asks for the rest by itself.
    expect([ec.nextEvent(), ec.nextEvent()]).toEqual([EVENT.battery, EVENT.batteryLow]);
    expect(host.inb(0x66) & SCI_EVT).toBe(0);
  });

  it('stays in burst mode until the host leaves it', async () => {
    const { board, host, ec, readWord } = await boot(chip);
    ec.setBurst(true);
    expect(readWord(EC.batteryCapacity)).toBe(4400);
    expect(ec.inBurst).toBe(true);
    ec.setBurst(false);
    board.runFor('50us');
    expect(host.inb(0x66) & BURST).toBe(0);
  });

  it('leaves burst mode by itself after a millisecond', async () => {
    const { board, host, ec } = await boot(chip);
    ec.setBurst(true);
    board.runFor('800us');
    expect(host.inb(0x66) & BURST).toBe(BURST);
    board.waitForPin('host.SCI', 'low', { within: '400us' });
    expect(host.inb(0x66) & BURST).toBe(0);
  });

  it('gets over an aborted cycle, and an LPC reset in the middle of a command', async () => {
    const { board, host, ec, matrix, i8042 } = await boot(chip);
    host.queueAbort(0x62);
    host.outb(0x66, 0x81);
    board.runFor('1ms');
    host.outb(0x62, EC.scratch);
    board.runFor('1ms');
    host.reset();
    host.outb(0x62, 0x99);
    board.runFor('5ms');
    expect(ec.read(EC.scratch)).toBe(0);
    expect(host.inb(0x64) & 0x10).toBe(0x10);
    matrix.press('A');
    expect(i8042.read()).toBe(0x1e);
  });

  describe('the battery', () => {
    it('has its readings at their addresses', async () => {
      const { ec, battery, readWord } = await boot(chip);
      expect(ec.read(EC.batteryCharge)).toBe(80);
      expect(readWord(EC.batteryRemaining)).toBe(0.8 * 4400);
      expect(readWord(EC.batteryVoltage) / 1000).toBeCloseTo(battery.voltage, 2);
    });

    it('lights the charge LED while it charges', async () => {
      const { ec, battery, chargeLed, flags, readWord } = await boot(chip);
      expect(chargeLed.lit).toBe(false);
      battery.setCurrent('1.5A');
      expect(ec.nextEvent({ within: '3s' })).toBe(EVENT.battery);
      expect(readWord(EC.batteryCurrent)).toBe(1500);
      expect(flags()).toContain('charging');
      expect(chargeLed.lit).toBe(true);
    });

    it('raises an event as it runs low', async () => {
      const { board, ec, battery, flags } = await boot(chip, { checkRam: false });
      battery.setCharge('12%');
      battery.setCurrent('-4A');
      board.waitUntil(() => ec.events.includes(EVENT.batteryLow), { within: '2min', every: '1s' });
      expect(ec.read(EC.batteryCharge)).toBe(10);
      expect(flags()).toContain('batteryLow');
    });

    it('is missed when it is taken out, and found when it is put back', async () => {
      const { ec, battery, flags } = await boot(chip);
      battery.setPresent(false);
      expect(ec.nextEvent({ within: '5s' })).toBe(EVENT.battery);
      expect(flags()).not.toContain('batteryPresent');
      battery.setPresent(true);
      expect(ec.nextEvent({ within: '3s' })).toBe(EVENT.battery);
      expect(ec.read(EC.batteryCharge)).toBe(80);
    });

    it.each(['nackAddress', 'nackData', 'corruptPec'] as const)('is read again after the fault %s', async (fault) => {
      const { ec, battery } = await boot(chip);
      battery.setCharge('60%');
      battery[fault](2);
      expect(ec.nextEvent({ within: '2.1s' })).toBe(EVENT.battery);
      expect([ec.read(EC.batteryCharge), ec.read(EC.smbusErrors)]).toEqual([60, 2]);
    });

    it.each(['holdSda', 'holdScl'] as const)('is read again after the fault %s in a transfer', async (fault) => {
      const { board, ec, battery, sensor } = await boot(chip);
      battery.setCharge('60%');
      board.runFor('1.5s');
      board.waitForPin('battery.SCL', 'low');
      sensor[fault]('50ms');
      expect(ec.nextEvent({ within: '200ms' })).toBe(EVENT.battery);
      expect(ec.read(EC.batteryCharge)).toBe(60);
      expect(ec.read(EC.smbusErrors)).toBeGreaterThan(0);
    });

    it('is read after a sensor that was cut off in mid-byte has been clocked off the bus', async () => {
      const { board, ec, battery, sensor } = await boot(chip);
      battery.setCharge('60%');
      board.runFor('1.5s');
      board.waitUntil(() => sensor.pins.SDA.output === 0);
      battery.holdScl('40ms');
      board.runFor('45ms');
      expect([board.pin('P52').level, sensor.pins.SDA.output]).toEqual([1, 0]);
      expect(ec.nextEvent({ within: '100ms' })).toBe(EVENT.battery);
      expect(ec.read(EC.batteryCharge)).toBe(60);
    });
  });

  describe('the fan', () => {
    it('speeds up as the sensor heats, and stops when it has cooled', async () => {
      const { board, ec, sensor, fan, readWord } = await boot(chip);
      for (const [degrees, duty] of [
        [40, 0],
        [50, 40],
        [70, 80],
        [84, 100],
        [43, 30],
        [41, 0],
      ]) {
        sensor.setTemperature(degrees);
        board.runFor('6s');
        expect([ec.read(EC.temperature), ec.read(EC.fanDuty)]).toEqual([degrees, duty]);
        expect(fan.speed).toBeCloseTo(50 * duty, -1);
        expect(readWord(EC.fanSpeed)).toBeCloseTo(50 * duty, -1.5);
      }
    });

    it('runs at least as fast as the host asks', async () => {
      const { board, ec, fan } = await boot(chip);
      ec.write(EC.fanLeastDuty, 55);
      board.runFor('200ms');
      expect(fan.duty).toBeCloseTo(0.55);
    });

    it("raises an event at the host's limit of temperature", async () => {
      const { ec, sensor, flags } = await boot(chip);
      ec.write(EC.hotLimit, 60);
      sensor.setTemperature(60);
      expect(ec.nextEvent({ within: '2s' })).toBe(EVENT.thermal);
      expect(flags()).toContain('hot');
    });

    it('raises an event when it stalls', async () => {
      const { ec, fan, flags } = await boot(chip);
      fan.setStalled(true);
      ec.write(EC.fanLeastDuty, 50);
      expect(ec.nextEvent({ within: '4s' })).toBe(EVENT.fan);
      expect(flags()).toContain('fanStalled');
    });

    it('runs flat out when the sensor is lost', async () => {
      const { ec, sensor, flags } = await boot(chip);
      sensor.setPresent(false);
      expect(ec.nextEvent({ within: '4s' })).toBe(EVENT.thermal);
      expect(flags()).toContain('sensorFailed');
      expect(ec.read(EC.fanDuty)).toBe(100);
    });
  });
});
