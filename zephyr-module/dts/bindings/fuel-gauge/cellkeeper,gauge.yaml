description: |
  Cellkeeper's fuel gauge for one lithium cell. It reads one of Cellkeeper's
  chargers, or else the board's own sensors, of which only the voltage is
  needed.

  The cell is described by profile, by ocv-capacity-table-0, or else by its
  label: device-chemistry and the charge voltage. Without profile,
  charge-full-design-microamp-hours is required. The charge voltage and
  currents default to the charger's.

  Example, on a charger:

    fuel-gauge {
      compatible = "cellkeeper,gauge";
      charger = <&charger>;
      charge-full-design-microamp-hours = <2000000>;
    };

  Example, on an ADC channel:

    fuel-gauge {
      compatible = "cellkeeper,gauge";
      io-channels = <&adc0 0>;
      output-ohms = <100000>;
      full-ohms = <200000>;
      profile = "my_cell";
      cutoff-voltage-microvolt = <3300000>;
    };

compatible: "cellkeeper,gauge"

include:
  - name: fuel-gauge.yaml
  - name: cellkeeper-sensors.yaml
  - name: battery.yaml
    property-allowlist:
      - device-chemistry
      - ocv-capacity-table-0
      - charge-full-design-microamp-hours
      - constant-charge-voltage-max-microvolt
      - constant-charge-current-max-microamp
      - charge-term-current-microamp

properties:
  charger:
    type: phandle
    description: |
      The cell's charger. One of Cellkeeper's also supplies the measurements,
      and any sensors then belong on its node. Any other only tells the gauge
      whether the cell is charging or full, and must be of the charger class:
      give an nPM1300's, which is a sensor, as voltage-sensor.

  profile:
    type: string
    description: |
      The C name of a ck_profile_t in the application, as `cellkeeper export`
      writes it.

  learn-profile:
    type: boolean
    description: |
      Learn the cell's curve and resistances from ordinary use. It needs a
      measured current, and takes 1.5 KiB of RAM.

  cutoff-voltage-microvolt:
    type: int
    description: |
      The voltage under load at which the device stops, where the gauge shows
      0 %. The default is the profile's.

  sleep-current-microamp:
    type: int
    description: What the device draws while the gauge or its charger is suspended.

  poll-interval-ms:
    type: int
    description: |
      The time between samples, at least 100. The default is 1000, or on one of
      Cellkeeper's chargers each of that charger's polls, and a minute while
      unplugged and idle. With a supervisor, it is always each poll.

  idle-poll-interval-ms:
    type: int
    description: |
      The same, while the charger says that it is not charging. The default is
      poll-interval-ms if that is given, and otherwise 5000 in place of 1000.
