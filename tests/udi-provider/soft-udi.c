/* SPDX-License-Identifier: MIT */
/* The soft module as a loadable UDI driver. */
#include <udi_devg_module.h>

DEVG_UDI_MODULE(soft);
