export { Wdt, type WdtOptions } from './wdt';
