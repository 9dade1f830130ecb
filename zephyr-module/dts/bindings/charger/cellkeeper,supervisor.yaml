description: |
  Cellkeeper's supervisor over a charger that has a Zephyr driver. This node is
  a charger too. Use it in place of the other, whose notifications it takes.

  Zephyr's API tells no ranges, so give those that the supervisor may use, as
  <lowest highest step>. A step of 0 is for a driver that takes any value and
  rounds it down. Without a range, the limit stays at this node's maximum,
  which must then be one of the chip's settings.

  It needs temperature-sensor or a cellkeeper,temperature-source, and for a
  gauge voltage-sensor or io-channels.

  Example:

    supervisor {
      compatible = "cellkeeper,supervisor";
      charger = <&bq25180>;
      constant-charge-voltage-max-microvolt = <4200000>;
      constant-charge-current-max-microamp = <500000>;
      charge-voltage-range-microvolt = <3500000 4650000 10000>;
      charge-current-range-microamp = <40000 1000000 10000>;
      voltage-sensor = <&divider>;
      temperature-sensor = <&cell_temperature>;
    };

compatible: "cellkeeper,supervisor"

include:
  - name: cellkeeper-charger.yaml
    property-blocklist:
      - int-gpios
      - input-current-limit-microamp
      - input-voltage-limit-microvolt
      - precharge-current-microamp
      - charge-term-current-microamp
      - watchdog-timeout-ms
      - thermistor-ohms
      - thermistor-beta-kelvin
      - thermistor-cold-beta-kelvin
      - thermistor-pull-up-ohms
      - thermistor-parallel-ohms

properties:
  charger:
    type: phandle
    required: true
    description: A device of the charger class, with ONLINE, STATUS and charger_charge_enable.

  input-current-limit-microamp:
    type: int
    description: The most that is drawn from any source. The default is the charge current.

  charge-voltage-range-microvolt:
    type: array
    description: The settings of CONSTANT_CHARGE_VOLTAGE_UV.

  charge-current-range-microamp:
    type: array
    description: The settings of CONSTANT_CHARGE_CURRENT_UA.

  input-current-range-microamp:
    type: array
    description: The settings of INPUT_REGULATION_CURRENT_UA. Without it, the chip keeps its own.
