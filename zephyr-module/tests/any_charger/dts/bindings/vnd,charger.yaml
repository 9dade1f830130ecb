description: A charger with a driver of its own, which is none of Cellkeeper's.

compatible: "vnd,charger"

include: base.yaml
