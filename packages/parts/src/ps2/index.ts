export type { Ps2Device, Ps2DeviceOptions, Ps2Transfer } from './device';
export { Ps2Keyboard, type Ps2KeyboardOptions, type Ps2Leds } from './keyboard';
export { Ps2Mouse, type Ps2MouseOptions } from './mouse';
