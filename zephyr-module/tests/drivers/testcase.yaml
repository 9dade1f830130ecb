common:
  tags:
    - cellkeeper
    - charger
    - fuel_gauge
    - regulator
  platform_allow:
    - native_sim
    - native_sim/native/64
    - mps2/an385
    - mps2/an386
  integration_platforms:
    - native_sim
  timeout: 600
tests:
  cellkeeper.supervised:
    extra_args: EXTRA_DTC_OVERLAY_FILE=supervised.overlay
  cellkeeper.unsupervised:
    extra_configs:
      - CONFIG_CELLKEEPER_SUPERVISOR=n
