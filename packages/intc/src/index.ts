export { type ControlBit, Intc } from './intc';
