description: |
  The regulator parent of a charger chip. regulator_parent_ship_mode on it
  saves the state and enters ship mode. The chip's outputs may be its children,
  in place of the charger's.

  Example, under the charger's node:

    regulators {
      compatible = "cellkeeper,regulators";

      boost {
        regulator-init-microvolt = <5100000>;
      };
    };

compatible: "cellkeeper,regulators"

include:
  - name: base.yaml
  # For the binding of the children alone.
  - name: cellkeeper-charger.yaml
    property-allowlist: []
