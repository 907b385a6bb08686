export { Lpc } from './lpc';
