description: Retained memory that a test can fill and inspect.

compatible: "vnd,retained-memory"

include: base.yaml
