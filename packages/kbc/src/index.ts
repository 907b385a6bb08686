export { Kbc } from './kbc';
