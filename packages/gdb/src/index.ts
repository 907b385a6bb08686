export { type GdbHost, GdbSession } from './session';
