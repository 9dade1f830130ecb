description: |
  The watchdog of a BQ25630 (40 to 160 s) or an AXP2585 (1 to 80 s). From
  wdt_setup on, the application feeds it. It stands still while the charger is
  suspended.

  With WDT_FLAG_RESET_SOC, an expiry makes the BQ25630 cycle the system's power
  and the AXP2585 switch it off. With WDT_FLAG_RESET_NONE, the chip only goes
  back to some of its defaults until the next poll.

  Example, under the charger's node:

    watchdog {
      compatible = "cellkeeper,watchdog";
    };

compatible: "cellkeeper,watchdog"

include: base.yaml
