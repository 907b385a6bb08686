// What the host sees of the firmware through the ACPI EC. firmware/ec_space.h has the other side.

/** Addresses. A word has its low byte first. */
export const EC = {
  version: 0x00,
  flags: 0x01,
  smbusErrors: 0x02,
  ps2Errors: 0x03,
  temperature: 0x10,
  hotLimit: 0x11,
  fanDuty: 0x20,
  fanLeastDuty: 0x21,
  fanSpeed: 0x22,
  batteryCharge: 0x30,
  batteryVoltage: 0x32,
  batteryCurrent: 0x34,
  batteryRemaining: 0x36,
  batteryCapacity: 0x38,
  scratch: 0x80,
} as const;

/** The bits at `EC.flags`. */
export const FLAG = {
  lidOpen: 0x01,
  batteryPresent: 0x02,
  charging: 0x04,
  batteryLow: 0x08,
  hot: 0x10,
  sensorFailed: 0x20,
  fanStalled: 0x40,
  watchdogReset: 0x80,
} as const;

/** The numbers that a query gives. */
export const EVENT = { lid: 0x10, battery: 0x20, batteryLow: 0x21, thermal: 0x30, fan: 0x31 } as const;
