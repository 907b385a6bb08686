export { I2cController, type SmbusOptions } from './controller';
export { Eeprom24, type Eeprom24Options } from './eeprom24';
export { Lm75, type Lm75Options } from './lm75';
export { SmartBattery, type SmartBatteryOptions } from './smart-battery';
export { type I2cEnding, I2cTarget, type I2cTargetOptions } from './target';
export type { I2cMessage, I2cResult, I2cTransfer } from './transfer';
export type { I2cControllerOptions } from './transfer-queue';
