description: |
  A Cellkeeper gauge behind the sensor API, for ZMK and the sensor shell.

  Example:

    battery: battery {
      compatible = "cellkeeper,battery-sensor";
      gauge = <&gauge>;
    };

compatible: "cellkeeper,battery-sensor"

include: sensor-device.yaml

properties:
  gauge:
    type: phandle
    required: true
    description: A "cellkeeper,gauge".
