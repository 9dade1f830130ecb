common:
  tags:
    - cellkeeper
    - charger
    - fuel_gauge
    - regulator
  platform_allow:
    - native_sim
    - native_sim/native/64
    - qemu_cortex_m3
    - mps2/an386
  integration_platforms:
    - native_sim
  timeout: 600
# On qemu_cortex_m3 each image leaves out a part that the other has, for room.
tests:
  cellkeeper.supervised:
    extra_args: EXTRA_DTC_OVERLAY_FILE=supervised.overlay
    extra_configs:
      - platform:qemu_cortex_m3/ti_lm3s6965:CONFIG_SHELL=n
  cellkeeper.unsupervised:
    extra_configs:
      - CONFIG_CELLKEEPER_SUPERVISOR=n
      - platform:qemu_cortex_m3/ti_lm3s6965:CONFIG_SETTINGS=n
