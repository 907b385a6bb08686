export { type Decoded, Decoder } from './decoders/decoder';
export { I2cDecoder, type I2cItem } from './decoders/i2c';
export { LpcDecoder, type LpcItem } from './decoders/lpc';
export { type Ps2Byte, Ps2Decoder } from './decoders/ps2';
export { ClockedSerialDecoder, type SerialByte, SerialDecoder, type SerialFraming } from './decoders/serial';
