export { h8s2111b, h8s2111bB } from './h8s2111b';
