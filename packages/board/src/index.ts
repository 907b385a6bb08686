export { Board, type BoardState, type Input } from './board';
export { CHIPS } from './chips';
