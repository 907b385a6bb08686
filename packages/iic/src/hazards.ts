export const HAZARDS = {
  'iic-lsb-first': 'MLS must be 0 in the I2C bus format (manual 13.3.4).',
  'iic-bit-count':
    'Change BC2 to BC0 only between frames, and to other than 000 only while SCL is low (manual 13.3.4).',
  'iic-function-code': 'FNC1 and FNC0 must be 00 or 11 (manual 13.3.8).',
  'iic-data-overwritten': 'Write ICDR only once the byte before has left the transmit buffer (manual 13.3.8).',
  'iic-start-in-receive': 'Set both MST and TRS before issuing a start condition (manual 13.4.3).',
  'iic-stop-before-start': 'Issue a stop condition only after the start has appeared on the bus (manual 13.6, note 1).',
  'iic-unread-data': 'A byte still in ICDRS when a master with TRS = 1 issues a stop is lost (manual 13.6, note 7).',
  'iic-write-before-start': 'Write ICDR only after the start condition has appeared on the bus (manual 13.6, note 8).',
  'iic-stop-while-high': 'After a stretched 9th clock, issue a stop only once SCL is low (manual 13.6, note 9).',
  'iic-clear-while-high':
    'With WAIT = 1 and a stretched clock, clear IRIC only once SCL is low (manual 13.6, note 10).',
  'iic-missed-address':
    'A slave acknowledges its address only if TRS = 0 took effect before that frame (manual 13.6, note 12).',
  'iic-read-in-transmit': 'Set receive mode before reading ICDR (manual 13.6, notes 11 and 13).',
  'iic-write-in-receive': 'Set transmit mode before writing ICDR (manual 13.6, note 13).',
  'iic-data-as-address':
    'A data frame in which arbitration is lost is taken for an address, and answered if it matches (manual 13.6, note 14).',
};

export const CONTROL_HAZARDS = {
  'iic-clear-code': 'CLR3 to CLR0 must be 0101, 0110, 0111 or 1xxx (manual 13.3.7).',
  'iic-two-pin-pairs': 'Select only one pair of pins for a channel (manual 13.2).',
  'iic-shared-pin-pair': 'Do not select the same pair of pins for both channels (manual 13.3.9).',
};
