description: |
  Injoinic IP6301 linear charger. A child named ldo is its regulator, which is
  always on.

  It has no interrupt pin and no thermistor, so it needs temperature-sensor or
  cellkeeper,temperature-source = "none". It precharges at a tenth of the
  charge current.

  Example:

    charger@30 {
      compatible = "injoinic,ip6301";
      reg = <0x30>;
      constant-charge-voltage-max-microvolt = <4200000>;
      constant-charge-current-max-microamp = <500000>;
      input-current-limit-microamp = <500000>;
      temperature-sensor = <&cell_temperature>;

      ldo {
        regulator-init-microvolt = <3300000>;
      };
    };

compatible: "injoinic,ip6301"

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
