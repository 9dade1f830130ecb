description: |
  What Cellkeeper's chargers have in common. A charge current or voltage is a
  ceiling: the chip gets its nearest setting at or below it, and a chip that
  has none fails to start. The properties that begin with "cellkeeper," need
  CONFIG_CELLKEEPER_SUPERVISOR.

include:
  - name: base.yaml
  - name: cellkeeper-sensors.yaml
  - name: battery.yaml
    property-allowlist:
      - constant-charge-voltage-max-microvolt
      - constant-charge-current-max-microamp
      - precharge-current-microamp
      - charge-term-current-microamp
      - re-charge-voltage-microvolt

properties:
  constant-charge-voltage-max-microvolt:
    required: true

  constant-charge-current-max-microamp:
    required: true

  input-current-limit-microamp:
    type: int
    required: true
    description: |
      The most that is drawn from any source. The supervisor draws less from a
      source that offers less.

  input-voltage-limit-microvolt:
    type: int
    description: The input voltage below which the chip draws less.

  int-gpios:
    type: phandle-array
    description: The chip's interrupt pin. Without it, a change shows at the next poll.

  poll-interval-ms:
    type: int
    default: 1000
    description: The time between polls with an input, from 100 to 30000.

  idle-poll-interval-ms:
    type: int
    default: 5000
    description: The time between polls with no input, from 100 to 3600000.

  watchdog-timeout-ms:
    type: int
    description: |
      The period of the chip's watchdog, or 0 for off. Without it the chip keeps
      its own. One that runs is fed.

  thermistor-ohms:
    type: int
    description: |
      The resistance at 25 degrees C of the NTC thermistor on the chip's pin. The
      thermistor- properties default to the datasheet's circuit with a 103AT.

  thermistor-beta-kelvin:
    type: int
    description: The thermistor's B constant.

  thermistor-cold-beta-kelvin:
    type: int
    description: Its B constant below 25 degrees C, where that differs.

  thermistor-pull-up-ohms:
    type: int
    description: The resistor from the bias voltage to the pin.

  thermistor-parallel-ohms:
    type: int
    description: The resistor across the thermistor, or 0 for none.

  cellkeeper,temperature-source:
    type: string
    default: auto
    enum:
      - auto
      - board
      - chip-thresholds
      - none
    description: |
      Where the cell's temperature comes from. Without one, nothing charges.
        auto: temperature-sensor if it is given, or else the chip's thermistor.
          The chip watches its pin either way.
        board: temperature-sensor alone. The chip's pin is ignored, where it
          can be.
        chip-thresholds: the chip cannot measure its thermistor, and its own
          thresholds are good enough for the cell.
        none: the board has no sensor, and charges at any temperature.

  cellkeeper,cold-millicelsius:
    type: int
    description: No charging below this. The default is 0.

  cellkeeper,cool-millicelsius:
    type: int
    description: The cool zone lies below this. The default is 10000.

  cellkeeper,warm-millicelsius:
    type: int
    description: The warm zone lies above this. The default is 45000.

  cellkeeper,hot-millicelsius:
    type: int
    description: No charging above this. The default is 45000.

  cellkeeper,hysteresis-millicelsius:
    type: int
    description: How far the temperature must come back to leave a zone. The default is 2000.

  cellkeeper,cool-current-microamp:
    type: int
    description: The current in the cool zone. The default is half the charge current.

  cellkeeper,warm-current-microamp:
    type: int
    description: The current in the warm zone. The default is half the charge current.

  cellkeeper,warm-voltage-microvolt:
    type: int
    description: The charge voltage in the warm zone. The default is 100 mV less than usual.

  cellkeeper,slow-current-microamp:
    type: int
    description: The current in slow mode. The default is half the charge current.

  cellkeeper,over-voltage-microvolt:
    type: int
    description: |
      The cell voltage above which a fault latches. The default is 100 mV above
      the charge voltage, and at least 4.3 V.

  cellkeeper,precharge-timeout-sec:
    type: int
    description: The time allowed for precharge. The default is 3600.

  cellkeeper,charge-timeout-sec:
    type: int
    description: The time allowed for a whole charge. The default is 43200.

  cellkeeper,rise-timeout-sec:
    type: int
    description: |
      The time in which fast charge must lift the cell by 10 mV, or 0 for no such
      check. The default is 3600.

  cellkeeper,low-percent:
    type: int
    description: The gauge's reading at which the battery is low. The default is 10.

  cellkeeper,critical-percent:
    type: int
    description: The gauge's reading at which the battery is critical. The default is 3.

  cellkeeper,low-voltage-microvolt:
    type: int
    description: The battery is low here, whatever the gauge says. The default is 3400000.

  cellkeeper,critical-voltage-microvolt:
    type: int
    description: The battery is critical here, whatever the gauge says. The default is 3200000.

  cellkeeper,reading-timeout-ms:
    type: int
    description: The age at which a reading from the board is stale. The default is 60000.

child-binding:
  description: An output of the chip, for the regulator API. The node's name says which.
  include:
    - name: regulator.yaml
      property-allowlist:
        - regulator-name
        - regulator-init-microvolt
        - regulator-min-microvolt
        - regulator-max-microvolt
        - regulator-init-microamp
        - regulator-min-microamp
        - regulator-max-microamp
        - regulator-always-on
        - regulator-boot-on
        - regulator-boot-off
        - startup-delay-us
        - off-on-delay-us
