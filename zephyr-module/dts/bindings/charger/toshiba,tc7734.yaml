description: |
  Toshiba TC7734FTG charger and power supply. Its rails are the children dcdc1
  to dcdc4, ldo1 and ldo2. Resistors set the voltage of dcdc4.

  It charges at 400 mA or more. It has no ADC, so a gauge needs voltage-sensor
  or io-channels on this node. Its thermistor is 10 kohm (B 3435) under
  4.7 kohm, or 100 kohm (B 4100) under 47 kohm.

  Example:

    charger@4e {
      compatible = "toshiba,tc7734";
      reg = <0x4e>;
      int-gpios = <&gpio0 4 (GPIO_ACTIVE_LOW | GPIO_PULL_UP)>;
      constant-charge-voltage-max-microvolt = <4200000>;
      constant-charge-current-max-microamp = <1000000>;
      input-current-limit-microamp = <1500000>;
      io-channels = <&adc0 0>;
      output-ohms = <100000>;
      full-ohms = <200000>;

      dcdc3 {
        regulator-init-microvolt = <3300000>;
        regulator-always-on;
      };
    };

compatible: "toshiba,tc7734"

include:
  - name: i2c-device.yaml
  - name: cellkeeper-charger.yaml
    property-blocklist:
      - thermistor-beta-kelvin
      - thermistor-cold-beta-kelvin
      - thermistor-pull-up-ohms
      - thermistor-parallel-ohms
      - watchdog-timeout-ms

properties:
  thermistor-ohms:
    enum:
      - 10000
      - 100000
