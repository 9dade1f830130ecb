description: A sensor that gives what a test tells it to

compatible: "vnd,cell-sensor"

include: base.yaml
