version: 1
description: A notebook's embedded controller, with all that it looks after.
chip: h8s2111b
clock: 10MHz
subclock: 32.768kHz
firmware: images/h8s2111b.coff

parts:
  host: { type: pc-host, A20: P81, SCI: PB1, PME: PC0 }
  keyboard: { type: ps2-keyboard, clock: PA2, data: PA3 }
  mouse: { type: ps2-mouse, clock: PA4, data: PA5 }
  battery: { type: smart-battery, SCL: P52, SDA: P97, charge: 80% }
  sensor: { type: lm75, SCL: P52, SDA: P97, temperature: 35C }
  fan: { type: fan, PWM: P44, TACH: P62, maxSpeed: 5000rpm }
  lid: { type: button, pin: P92, bounce: 5ms } # Pressed is closed.
  powerLed: { type: led, pin: P20 }
  chargeLed: { type: led, pin: P21 }
  capsLockLed: { type: led, pin: P22 }
  matrix:
    type: key-matrix
    drives: [PE0..PE7, PF0..PF7]
    senses: [P60, P61, P63..P67]
    bounce: 4ms
    keys:
      Escape: [0, 0]
      F1: [1, 0]
      F2: [2, 0]
      F3: [3, 0]
      F4: [4, 0]
      F5: [5, 0]
      F6: [6, 0]
      F7: [7, 0]
      F8: [8, 0]
      F9: [9, 0]
      F10: [10, 0]
      F11: [11, 0]
      F12: [12, 0]
      Insert: [13, 0]
      Delete: [14, 0]
      ShiftLeft: [15, 0]
      Backquote: [0, 1]
      '1': [1, 1]
      '2': [2, 1]
      '3': [3, 1]
      '4': [4, 1]
      '5': [5, 1]
      '6': [6, 1]
      '7': [7, 1]
      '8': [8, 1]
      '9': [9, 1]
      '0': [10, 1]
      Minus: [11, 1]
      Equal: [12, 1]
      Backspace: [13, 1]
      Home: [14, 1]
      ShiftRight: [15, 1]
      Tab: [0, 2]
      Q: [1, 2]
      W: [2, 2]
      E: [3, 2]
      R: [4, 2]
      T: [5, 2]
      Y: [6, 2]
      U: [7, 2]
      I: [8, 2]
      O: [9, 2]
      P: [10, 2]
      BracketLeft: [11, 2]
      BracketRight: [12, 2]
      Backslash: [13, 2]
      End: [14, 2]
      ControlLeft: [15, 2]
      CapsLock: [0, 3]
      A: [1, 3]
      S: [2, 3]
      D: [3, 3]
      F: [4, 3]
      G: [5, 3]
      H: [6, 3]
      J: [7, 3]
      K: [8, 3]
      L: [9, 3]
      Semicolon: [10, 3]
      Quote: [11, 3]
      Enter: [12, 3]
      PageUp: [14, 3]
      ControlRight: [15, 3]
      Z: [1, 4]
      X: [2, 4]
      C: [3, 4]
      V: [4, 4]
      B: [5, 4]
      N: [6, 4]
      M: [7, 4]
      Comma: [8, 4]
      Period: [9, 4]
      Slash: [10, 4]
      ArrowUp: [13, 4]
      PageDown: [14, 4]
      AltLeft: [15, 4]
      Space: [5, 5]
      ContextMenu: [10, 5]
      ArrowLeft: [12, 5]
      ArrowDown: [13, 5]
      ArrowRight: [14, 5]
      AltRight: [15, 5]
      AudioVolumeMute: [0, 6]
      AudioVolumeDown: [1, 6]
      AudioVolumeUp: [2, 6]
      MetaLeft: [15, 6]

nets:
  - [host.LPCPD, P91] # IRQ1 ends a standby when the host resumes.
