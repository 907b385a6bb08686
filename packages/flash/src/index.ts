export { type BootFormat, BootLoader, type BootLoaderOptions, type BootPhase } from './boot-loader';
export { Flash, type FlashOptions } from './flash';
