description: |
  Texas Instruments BQ25630 switching charger. A child named boost is its OTG
  output.

  Example:

    charger@6b {
      compatible = "ti,bq25630";
      reg = <0x6b>;
      int-gpios = <&gpio0 4 (GPIO_ACTIVE_LOW | GPIO_PULL_UP)>;
      constant-charge-voltage-max-microvolt = <4200000>;
      constant-charge-current-max-microamp = <1000000>;
      input-current-limit-microamp = <1500000>;

      boost {
        regulator-init-microvolt = <5100000>;
      };
    };

compatible: "ti,bq25630"

include:
  - name: i2c-device.yaml
  - name: cellkeeper-charger.yaml
