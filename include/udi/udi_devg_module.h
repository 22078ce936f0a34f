/* SPDX-License-Identifier: MIT */
/*
 * Makes a loadable UDI gfx driver of a devg module. Compile the module's sources with
 * -DDEVG_STATIC_MODULE=NAME, add this file, and link them all against libdevg-udi and libdevg:
 *
 *	#include <udi_devg_module.h>
 *	DEVG_UDI_MODULE(NAME);
 */
#ifndef _UDI_DEVG_MODULE_H
#define _UDI_DEVG_MODULE_H

#ifndef UDI_GFX_VERSION
#define UDI_GFX_VERSION 0x101
#endif
#include <graphics/ext.h>
#include <udi_gfx.h>

_UDI_BEGIN_DECLS

/* The parts of the provider, for the macro's use only. */
struct devg_udi_provider_region {
	udi_init_context_t init_context;
	const struct devg_module *module;
	struct devg_udi_provider_state *state;
};

udi_enumerate_req_op_t devg_udi_provider_enumerate;
udi_devmgmt_req_op_t devg_udi_provider_devmgmt;
udi_final_cleanup_req_op_t devg_udi_provider_cleanup;
extern udi_ops_init_t devg_udi_provider_ops[];
extern udi_cb_init_t devg_udi_provider_cbs[];

_UDI_END_DECLS

/* Nothing refers to the properties, which would let a linker with --gc-sections drop them. */
#if defined(__has_attribute) && __has_attribute(retain)
#define DEVG_UDI_KEPT __attribute__((used, retain))
#else
#define DEVG_UDI_KEPT __attribute__((used))
#endif

/* Its udiprops.txt, with `end` after each declaration. */
#define DEVG_UDI_PROPERTIES(name, end)                                                         \
	"properties_version 0x101" end "supplier 1" end "contact 1" end "name 2" end           \
	"shortname devg" end "release 1 1" end "requires udi 0x101" end                        \
	"requires udi_gfx 0x101" end "module " name end "region 0" end "meta 1 udi_gfx" end    \
	"child_bind_ops 1 0 1" end "message 1 devgkit" end "message 2 " name " as UDI gfx" end \
	"message 3 %s" end

#define DEVG_UDI_MODULE(name)                                                                     \
	DEVG_LINK_MODULE(name);                                                                   \
	static void name##_udi_usage(udi_usage_cb_t *cb, udi_ubit8_t level)                       \
	{                                                                                         \
		((struct devg_udi_provider_region *)cb->gcb.context)->module = &name##_module;    \
		udi_static_usage(cb, level);                                                      \
	}                                                                                         \
	static udi_mgmt_ops_t name##_udi_mgmt = { name##_udi_usage, devg_udi_provider_enumerate,  \
						  devg_udi_provider_devmgmt,                      \
						  devg_udi_provider_cleanup };                    \
	static const udi_ubit8_t name##_udi_flags[4] = { 0 };                                     \
	static udi_primary_init_t name##_udi_primary = { &name##_udi_mgmt,                        \
							 name##_udi_flags,                        \
							 0,                                       \
							 0,                                       \
							 sizeof(struct devg_udi_provider_region), \
							 0,                                       \
							 0 };                                     \
	DEVG_UDI_KEPT                                                                             \
	__attribute__((section(".udiprops"))) static const char name##_udi_properties[] =         \
		DEVG_UDI_PROPERTIES(#name, "\0");                                                 \
	DEVG_MODULE_EXPORT udi_init_t                                                             \
		udi_init_info = { &name##_udi_primary,	 NULL, devg_udi_provider_ops,             \
				  devg_udi_provider_cbs, NULL, NULL }

#endif /* _UDI_DEVG_MODULE_H */
