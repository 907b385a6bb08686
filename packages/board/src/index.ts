export { Board, type BoardState, type Input, type PartDeclaration } from './board';
export { PART_TYPES } from './catalogue';
export { CHIPS } from './chips';
export type { BoardDefinition, ChipDefinition, PartDefinition } from './definition';
export type { Kind } from './kinds';
export type { Action, Arguments, Outcome, PartContext, PartType, PartTypes, Reading, Stream } from './part-type';
export { Script, type ScriptNote } from './script/script';
export type { VariableOptions } from './variables';
export { type ChipOption, FaultError, type WaitOptions } from './waits';
