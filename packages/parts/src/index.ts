export * from './basic';
export * from './i2c';
export * from './pc';
export * from './ps2';
