/* SPDX-License-Identifier: MIT */
/* What a driver holds is known to the environment, and taken back when it stops. */
#include "tests/support/allocations.h"
#include "tests/udi-env/rig.h"

#include <graphics/ext.h>

#define MANY 20000
#define SCATTER 7919 /* shares no factor with MANY */

static void close_and_check(void)
{
	rig_close();
	CHECK_EQUAL(test_allocations_live, 0);
}

/* ---- Many objects ---- */

static void *allocations[MANY];
static size_t allocation_count;

static void keep_allocation(udi_cb_t *gcb, void *memory)
{
	allocations[allocation_count++] = memory;
	if (allocation_count < MANY)
		udi_mem_alloc(keep_allocation, gcb, 1 + allocation_count % 100, 0);
}

static void allocate_many(udi_cb_t *gcb)
{
	udi_mem_alloc(keep_allocation, gcb, 1, 0);
}

static void free_half(udi_cb_t *gcb)
{
	(void)gcb;
	for (size_t i = 0; i < MANY / 2; i++)
		udi_mem_free(allocations[i * SCATTER % MANY]);
}

static void free_the_pointer(udi_cb_t *gcb)
{
	(void)gcb;
	udi_mem_free(rig.pointer);
}

static void each_of_many_allocations_is_live_until_it_is_freed(void)
{
	rig_reset();
	rig_open();
	CHECK_OK(rig_run(allocate_many));
	CHECK_OK(devg_udi_run(rig.udi, 60000));
	CHECK_EQUAL(allocation_count, MANY);
	CHECK_OK(rig_run(free_half));
	/* A quarter is left for the close. */
	for (size_t i = MANY / 4; i < MANY * 3 / 4; i++) {
		rig.pointer = allocations[i * SCATTER % MANY];
		CHECK_EQUAL(rig_run(free_the_pointer), i < MANY / 2 ? DEVG_ERR_DRIVER : DEVG_OK);
	}
	close_and_check();
}

/* ---- Inherited devices ---- */

static int inits, finis;
static devg_device *inherited;

static int init(disp_adapter_t *adapter, char *options)
{
	(void)adapter;
	inits += !options;
	return options ? -1 : 1;
}

static void fini(disp_adapter_t *adapter)
{
	(void)adapter;
	finis++;
}

static int get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, init, init, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, fini, fini, tabsize);
	return 0;
}

static const struct devg_module counter = { .size = sizeof(counter),
					    .name = "counter",
					    .get_modefuncs = get_modefuncs };

static void inherit(udi_cb_t *gcb)
{
	(void)gcb;
	rig.status = (udi_ubit32_t)devg_udi_inherit(&counter, &inherited);
}

static void close_inherited(udi_cb_t *gcb)
{
	(void)gcb;
	devg_device_close(inherited);
}

static void close_outside_the_region(udi_cb_t *gcb)
{
	devg_udi_call_blocking(rig_called, gcb, close_inherited);
}

static void die(udi_cb_t *gcb)
{
	udi_assert(!gcb);
}

static void a_killed_drivers_devices_are_closed_once(void)
{
	inits = finis = 0;
	rig_reset();
	rig_open();
	CHECK_OK(rig_run(inherit));
	CHECK_OK(rig_run(inherit));
	CHECK_OK(rig_run(close_outside_the_region));
	CHECK_OK(devg_udi_run(rig.udi, 60000));
	CHECK_OK(rig_run(inherit));
	CHECK_OK(rig_run(inherit));
	CHECK_OK(rig_run(close_inherited));
	CHECK_FAILS(rig_run(die), DEVG_ERR_DRIVER, "failed an assertion");
	CU_ASSERT(inits == 4 && finis == 2);
	close_and_check();
	CHECK_EQUAL(finis, 4);
}

static void devices_that_are_closed_or_never_open_cost_nothing(void)
{
	for (int fails = 0; fails < 2; fails++) {
		long live = 0;

		rig_reset();
		rig.open.module_options = fails ? "fail" : NULL;
		rig_open();
		for (int round = 0; round < 4; round++) {
			live = test_allocations_live;
			CHECK_OK(rig_run(inherit));
			CHECK_EQUAL(rig.status != 0, fails);
			CHECK_OK(rig_run(close_inherited));
		}
		CHECK_EQUAL(test_allocations_live, live);
		close_and_check();
	}
}

/* ---- The built-in provider ---- */

static void ignore_cleanup(udi_mgmt_cb_t *cb)
{
	(void)cb;
}

static void the_provider_leaks_nothing_if_it_is_stopped_by_force(void)
{
	devg_device *device;

	rig_reset();
	CHECK_OK(devg_device_open(NULL, &device));
	rig.driver = *devg_udi_provider();
	rig.init = *rig.driver.init_info;
	rig.primary = *rig.init.primary_init_info;
	rig.mgmt = *rig.primary.mgmt_ops;
	rig.driver.data = device;
	rig.driver.init_info = &rig.init;
	rig.init.primary_init_info = &rig.primary;
	rig.primary.mgmt_ops = &rig.mgmt;
	rig.mgmt.final_cleanup_req_op = ignore_cleanup;
	rig_open();
	rig_close();
	CHECK_LOGGED("stopping it by force");
	devg_device_close(device);
	CHECK_EQUAL(test_allocations_live, 0);
}

TEST_MAIN(TEST(each_of_many_allocations_is_live_until_it_is_freed),
	  TEST(a_killed_drivers_devices_are_closed_once),
	  TEST(devices_that_are_closed_or_never_open_cost_nothing),
	  TEST(the_provider_leaks_nothing_if_it_is_stopped_by_force))
