export const HAZARDS = {
  'wdt-bad-password': "A write needs H'5A (TCNT) or H'A5 (TCSR) in its upper byte, or it is ignored (manual 11.6.1).",
  'wdt-clock-change': 'Stop the watchdog timer with TME = 0 before changing CKS2 to CKS0 (inferred; see manual 11.6).',
  'wdt-mode-change': 'Stop the watchdog timer with TME = 0 before changing WT/IT (inferred; see manual 11.6).',
  'wdt-no-subclock': 'With PSS = 1, WDT_1 counts only while a subclock is enabled on EXCL (manual 11.2 and 11.3.2).',
};
