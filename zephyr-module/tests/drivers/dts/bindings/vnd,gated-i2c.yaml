description: An I2C controller that passes transfers on to another, unless it is suspended.

compatible: "vnd,gated-i2c"

include: i2c-controller.yaml
