common:
  tags:
    - cellkeeper
    - pm
  platform_allow:
    - native_sim
    - native_sim/native/64
  integration_platforms:
    - native_sim
  timeout: 300
tests:
  cellkeeper.standby.supervised: {}
  cellkeeper.standby.unsupervised:
    extra_configs:
      - CONFIG_CELLKEEPER_SUPERVISOR=n
