# The board of notebook.yaml with only three of its keys, and a script.
version: 1
description: A few seconds in the life of a notebook.
chip: h8s2111b
clock: 10MHz
subclock: 32.768kHz
firmware: images/h8s2111b.mot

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
      '8': [8, 1]
      S: [2, 3]
      H: [6, 3]

nets:
  - [host.LPCPD, P91] # IRQ1 ends a standby when the host resumes.

script:
  - { expect: serial, contains: 'battery: 80%' }
  - wait: 10ms

  - note: Linux starts its keyboard and mouse drivers.
  - host.startUp

  - note: Typing H, 8 and S on the built-in keyboard brings 23 A3, 09 89 and 1F 9F to port 60h.
  - matrix.tap: H
  - { expect: host.keyboard, is: [0x23, 0xA3] }
  - matrix.tap: 8
  - { expect: host.keyboard, is: [0x09, 0x89] }
  - matrix.tap: S
  - { expect: host.keyboard, is: [0x1F, 0x9F] }

  - note: Moving the PS/2 mouse brings the packet 08 05 03 00.
  - mouse.move: [5, 3]
  - { expect: host.mouse, is: [0x08, 0x05, 0x03, 0x00] }

  - note: The host reads a charge of 80% through the ACPI EC. Then the charger is plugged in.
  - { host.ecRead: 0x30, is: 80 }
  - battery.setCurrent: 1.5A
  - { expect: serial, contains: "charging\n", within: 3s }
  - { expect: chargeLed.lit, is: true }

  - note: The processor heats up to 70 °C.
  - sensor.setTemperature: 70C
  - { host.ecReadWord: 0x22, above: 3500, within: 5s }
  - note: The host reads a fan speed of over 3500 rpm.

  - note: The lid closes. The host is told by an SCI, and suspends.
  - lid.press
  - { expect: host.events, contains: [0x10] }
  - host.suspend
  - { expect: powerLed.lit, is: false }
  - wait: 1s

  - note: The lid opens, which ends the controller's standby.
  - lid.release
  - { expect: host.pme, is: true }
  - host.wake
  - { expect: serial, contains: "host: resumed\nfan: 80%\n" }
  - note: Every expectation was met.
