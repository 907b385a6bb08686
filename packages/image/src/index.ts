export { checkFits, type MemoryRegion } from './fit';
export { type Image, type ImageFormat, MAX_IMAGE_BYTES, type Segment, type SourceLine } from './image';
export { readImage, type ReadOptions, readSourceLines } from './read';
export { type ImageSymbol, SymbolTable } from './symbols';
export { writeImage, type WriteOptions } from './write';
