name: cellkeeper
build:
  cmake: zephyr-module
  kconfig: zephyr-module/Kconfig
  settings:
    dts_root: zephyr-module
samples:
  - zephyr-module/samples
tests:
  - zephyr-module/tests
