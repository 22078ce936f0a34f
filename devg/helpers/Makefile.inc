core_sources += devg/helpers/helpers.h devg/helpers/general.c devg/helpers/inout.c
core_sources += devg/helpers/irq.c devg/helpers/linear.c devg/helpers/mapping.c
core_sources += devg/helpers/pci.c devg/helpers/pool.c devg/helpers/settings.c
core_sources += devg/helpers/color.c devg/helpers/ffb.h devg/helpers/ffb-context.c
core_sources += devg/helpers/ffb-core.c devg/helpers/ffb-paint.c
