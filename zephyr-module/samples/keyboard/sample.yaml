sample:
  name: Cellkeeper keyboard
  description: A device with a pin charger and a divider, which powers off when idle and wakes on a plug
common:
  tags:
    - cellkeeper
    - pm
  timeout: 300
  harness: console
tests:
  sample.cellkeeper.keyboard:
    platform_allow:
      - native_sim
      - native_sim/native/64
    integration_platforms:
      - native_sim
    harness_config:
      type: multi_line
      ordered: true
      regex:
        - "Idle: powering off"
        - "The plug wakes the system"
  sample.cellkeeper.keyboard.retained:
    platform_allow:
      - mps2/an385
    harness_config:
      type: multi_line
      ordered: true
      regex:
        - "Idle: powering off"
        - "The plug wakes the system"
        - "The gauge has resumed from its saved state"
        - "Battery: 100 %, .* full"
