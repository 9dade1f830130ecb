sample:
  name: Cellkeeper charge cycle
  description: Drains and charges an emulated cell, through Zephyr's charger and fuel_gauge APIs
tests:
  sample.cellkeeper.charge_cycle:
    tags:
      - cellkeeper
      - charger
      - fuel_gauge
    platform_allow:
      - native_sim
      - native_sim/native/64
      - qemu_cortex_m3
      - mps2/an385
      - mps2/an386
    integration_platforms:
      - native_sim
    timeout: 300
    harness: console
    harness_config:
      type: multi_line
      ordered: true
      regex:
        - "Status: charging"
        - "Status: full"
        - "Charged to 100 %"
