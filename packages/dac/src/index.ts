export { Dac } from './dac';
