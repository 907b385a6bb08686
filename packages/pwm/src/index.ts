export { Pwm, type PwmOptions } from './pwm';
