export { type Capabilities, type Offering, offers } from './capabilities';
export { Clock, type ClockState, type Timer } from './clock';
export { Component, type ComponentState, type Owned } from './component';
export { countsBetween, cycleAfterCounts, isShortPulse, tapFalls } from './counting';
export {
  type Access,
  bit,
  bits,
  clockName,
  type FieldDeclaration,
  type FieldDeclarations,
  flag,
  named,
  type NamedField,
  register,
  type RegisterDeclaration,
  type RegisterDeclarations,
  type RegisterOptions,
  type ResetKind,
  type ValueNames,
} from './declarations';
export { requireClock, Device, type DeviceDeclaration, type DeviceOptions, type DeviceState } from './device';
export { type Hazard, type HazardListener, hazardOf, type HazardRules } from './hazard';
export type { Lease, LeaseBehaviour, LeaseShape } from './lease';
export { type CounterLaps, Lender } from './lender';
export { Line } from './line';
export { Listeners } from './listeners';
export type { Borrower, LoanForecast, Lendable, LoanEnd, LoanRoute, LoanTerms, LoanPriority } from './loan';
export { findName } from './names';
export { type Level, Pin, type PinOptions, type PinState, type Pull } from './pin';
export { PinBank } from './pin-bank';
export type { InterruptPort, MemoryPort } from './ports';
export { probeTime } from './probe-time';
export {
  type Duration,
  formatDuration,
  formatHex,
  hexDigits,
  InputError,
  parseDuration,
  parseFrequency,
  parseInteger,
  parseVoltage,
} from './quantities';
export { quietly } from './quiet';
export type { RegisterBehaviour, RegisterPort } from './register';
export {
  advanceInterruptRequests,
  noInterruptRequests,
  raiseInterruptRequest,
  regroupInterruptRequests,
  restoreWithdrawnRequest,
  type InterruptRequests,
  withdrawInterruptRequest,
} from './requests';
export { type Processor, Scheduler, type SchedulerOptions, TimeoutError } from './scheduler';
export { valueNamesOf } from './value-names';
export { type RegisterLatch, latchOf, type RegisterView } from './view';
