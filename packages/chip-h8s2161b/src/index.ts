export { h8s2161b } from './h8s2161b';
