export { assemble, type AssembleOptions, type Assembly } from './assembler/assemble';
export { AssemblyError } from './assembler/errors';
