description: |
  The power key of an AXP2585, a TC7734 or an IP5312, as an input device. The
  first two need int-gpios. The IP5312 tells of a press at the next poll after
  its end. This device takes the chip's flags, so ck_charger_take_flags will
  not see them.

  Example, under the charger's node:

    power-key {
      compatible = "cellkeeper,power-key";
    };

compatible: "cellkeeper,power-key"

include: base.yaml

properties:
  zephyr,code:
    type: int
    description: The key's code. The default is INPUT_KEY_POWER.
