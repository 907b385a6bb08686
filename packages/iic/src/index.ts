export { IicControl, type IicControlOptions } from './control';
export { Iic } from './iic';
