description: |
  GPIO1 and GPIO10 of an IP6301, or GPIO0 to GPIO3 of an IP5312, by those
  numbers. A pin loses its own job when it is configured: the IP6301's GPIO10
  is the host's reset. There are no interrupts, and only the IP6301 has pulls.

  The IP5312's GPIO4 and GPIO5 are not offered, since they select the charge
  voltage and sense the cell's temperature.

  Example, under the charger's node:

    pmic_gpio: gpio {
      compatible = "cellkeeper,gpio";
      gpio-controller;
      #gpio-cells = <2>;
    };

compatible: "cellkeeper,gpio"

include: [base.yaml, gpio-controller.yaml]

properties:
  "#gpio-cells":
    const: 2

gpio-cells:
  - pin
  - flags
