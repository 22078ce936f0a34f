core_sources += devg/helpers/helpers.h devg/helpers/general.c devg/helpers/inout.c
core_sources += devg/helpers/irq.c devg/helpers/linear.c devg/helpers/mapping.c
core_sources += devg/helpers/pci.c devg/helpers/pool.c
