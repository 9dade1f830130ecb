description: |
  X-Powers AXP2585 switching charger. A child named boost is its OTG output.

  Example:

    charger@34 {
      compatible = "x-powers,axp2585";
      reg = <0x34>;
      int-gpios = <&gpio0 4 (GPIO_ACTIVE_LOW | GPIO_PULL_UP)>;
      constant-charge-voltage-max-microvolt = <4200000>;
      constant-charge-current-max-microamp = <1024000>;
      input-current-limit-microamp = <1500000>;

      boost {
        regulator-max-microamp = <900000>;
      };
    };

compatible: "x-powers,axp2585"

include:
  - name: i2c-device.yaml
  - name: cellkeeper-charger.yaml
    property-blocklist:
      - thermistor-pull-up-ohms
