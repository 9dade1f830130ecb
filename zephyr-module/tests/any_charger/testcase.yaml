tests:
  cellkeeper.any_charger:
    tags:
      - cellkeeper
      - charger
      - fuel_gauge
    platform_allow:
      - native_sim
      - native_sim/native/64
      - mps2/an385
    integration_platforms:
      - native_sim
    timeout: 600
  cellkeeper.any_charger.bluetooth:
    tags:
      - cellkeeper
      - bluetooth
    platform_allow:
      - native_sim
      - native_sim/native/64
    timeout: 600
    extra_args: EXTRA_CONF_FILE=bluetooth.conf
