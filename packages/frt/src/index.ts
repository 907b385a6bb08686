export { Frt } from './frt';
