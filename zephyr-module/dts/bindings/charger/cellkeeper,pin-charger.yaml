description: |
  A charger with no bus, such as a TP4056, MCP73831, BQ24074 or CN3065. Give
  the pins that the board has, and the charge voltage and current as the part
  and its resistor fix them.

  It needs voltage-sensor or io-channels, and temperature-sensor or a
  cellkeeper,temperature-source. Without enable-gpios the supervisor can only
  watch. With wakeup-source, the first of input-gpios, charging-gpios and
  done-gpios that is given wakes the system.

  Example:

    charger {
      compatible = "cellkeeper,pin-charger";
      charging-gpios = <&gpio0 17 (GPIO_ACTIVE_LOW | GPIO_PULL_UP)>;
      constant-charge-voltage-max-microvolt = <4200000>;
      constant-charge-current-max-microamp = <100000>;
      io-channels = <&adc0 0>;
      output-ohms = <100000>;
      full-ohms = <200000>;
      cellkeeper,temperature-source = "none";
    };

compatible: "cellkeeper,pin-charger"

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
  input-gpios:
    type: phandle-array
    description: Active while a source is plugged in.

  charging-gpios:
    type: phandle-array
    description: Active while the part charges.

  done-gpios:
    type: phandle-array
    description: Active once the charge is complete.

  enable-gpios:
    type: phandle-array
    description: Lets the part charge while it is active.

  calibrate-divider:
    type: boolean
    description: |
      Correct the measured voltage by up to 10 %, from two charges that end at
      the same reading. It is learned once, and saved.
