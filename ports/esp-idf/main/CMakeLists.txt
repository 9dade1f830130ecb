idf_component_register(SRCS main.c PRIV_REQUIRES cellkeeper esp_driver_i2c esp_timer)
