export type { ChipOverrides } from './file/chips';
export { BOARD_LIMITS } from './file/limits';
export { readBoard, type ReadBoardOptions } from './file/read';
export { boardSchema } from './file/schema';
