export const EXIT = { done: 0, failed: 1, badInput: 2, fault: 3, interrupted: 130 };
