description: |
  The AXP2585's CHGLED pin, the TC7734's backlight or the IP5312's torch, as
  LED 0. The torch is only on or off. Until the first call, the chip does with
  the output what it does by itself.

  Example, under the charger's node:

    backlight {
      compatible = "cellkeeper,led";
    };

compatible: "cellkeeper,led"

include: base.yaml

properties:
  active-low:
    type: boolean
    description: The LED is lit while the AXP2585's pin is low.
