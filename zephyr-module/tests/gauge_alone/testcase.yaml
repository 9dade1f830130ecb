tests:
  cellkeeper.gauge_alone:
    tags:
      - cellkeeper
      - fuel_gauge
    platform_allow:
      - native_sim
      - native_sim/native/64
    integration_platforms:
      - native_sim
