description: |
  Injoinic IP5312 power bank controller. A child named boost is its output.

  It charges to 28 mV above what its VSET strap selects, and
  constant-charge-voltage-max-microvolt must allow for that. It has no input
  current limit, so the charge current is held to that too. It cannot measure
  its thermistor, so it needs temperature-sensor or a
  cellkeeper,temperature-source.

  Example:

    charger@75 {
      compatible = "injoinic,ip5312";
      reg = <0x75>;
      injoinic,vset-microvolt = <4200000>;
      constant-charge-voltage-max-microvolt = <4228000>;
      constant-charge-current-max-microamp = <2000000>;
      input-current-limit-microamp = <2000000>;
      cellkeeper,temperature-source = "chip-thresholds";

      boost {
        regulator-boot-on;
      };
    };

compatible: "injoinic,ip5312"

include:
  - name: i2c-device.yaml
  - name: cellkeeper-charger.yaml
    property-blocklist:
      - thermistor-ohms
      - thermistor-beta-kelvin
      - thermistor-cold-beta-kelvin
      - thermistor-pull-up-ohms
      - thermistor-parallel-ohms
      - int-gpios
      - precharge-current-microamp
      - charge-term-current-microamp
      - input-voltage-limit-microvolt
      - watchdog-timeout-ms

properties:
  injoinic,vset-microvolt:
    type: int
    required: true
    enum:
      - 4200000
      - 4300000
      - 4350000
      - 4400000
    description: The voltage that the board's VSET strap selects. Software cannot read it.
