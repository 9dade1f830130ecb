description: The board's own measurements of a cell. Each replaces that of a charger chip.

properties:
  voltage-sensor:
    type: phandle
    description: |
      A sensor that gives the cell's voltage as SENSOR_CHAN_VOLTAGE or
      SENSOR_CHAN_GAUGE_VOLTAGE, such as a "voltage-divider".

  io-channels:
    type: phandle-array
    description: |
      An ADC channel that measures the cell's voltage, in place of
      voltage-sensor. The ADC's node must have a child for the channel.

  output-ohms:
    type: int
    description: The lower leg of the divider in front of io-channels, if there is one.

  full-ohms:
    type: int
    description: Both legs of that divider together.

  current-sensor:
    type: phandle
    description: |
      A sensor that gives the current into the cell as
      SENSOR_CHAN_CURRENT or SENSOR_CHAN_GAUGE_AVG_CURRENT.

  current-sensor-inverted:
    type: boolean
    description: The current sensor counts a discharge as positive.

  temperature-sensor:
    type: phandle
    description: |
      A sensor that gives the cell's temperature as SENSOR_CHAN_AMBIENT_TEMP,
      SENSOR_CHAN_GAUGE_TEMP or SENSOR_CHAN_DIE_TEMP.
