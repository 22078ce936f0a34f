core_sources += i2c/edid.h
