/* SPDX-License-Identifier: MIT */
/* QNX's mappings of physical memory, made with the helper library so that the two can be mixed. */
#include "compat/qnx/qnx.h"

#include <limits.h>
#include <sys/cache.h>

#define QNX_PROT PROT_NOCACHE
#define QNX_FLAGS (MAP_PHYS | MAP_BELOW16M | MAP_LAZY)

/* What mmap() gave other than device memory, since munmap() has to tell the three kinds apart. */
struct region {
	struct region *next;
	void *memory;
	bool is_file;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct region *regions;

/* A driver may crash on a mapping that failed; this line tells its user why. */
static void report_failure(int error)
{
	disp_log(NULL, DEVG_LOG_WARNING, "mapping failed: %s", devg_error_message());
	errno = error;
}

void *__wrap_disp_mmap_device_memory(disp_paddr_t base, size_t len, int prot, int flags)
{
	void *const memory = disp_mmap_device_memory(base, len, prot, flags);

	if (!memory)
		report_failure(ENXIO);
	return memory;
}

disp_paddr_t __wrap_disp_phys_addr(void *addr)
{
	const disp_paddr_t address = disp_phys_addr(addr);

	if (address == DISP_PADDR_INVALID && addr)
		disp_log(NULL, DEVG_LOG_WARNING,
			 "%p has no physical address: take such memory from disp_getmem or mmap",
			 addr);
	return address;
}

void *mmap_device_memory(void *hint, size_t len, int prot, int flags, uint64_t physical)
{
	void *const memory = __wrap_disp_mmap_device_memory(physical, len, prot, flags);

	(void)hint;
	return memory ? memory : MAP_FAILED;
}

void *devg_qnx_map_or_failed(uint64_t base, size_t len, int prot, int flags)
{
	return mmap_device_memory(NULL, len, prot, flags, base);
}

int munmap_device_memory(void *addr, size_t len)
{
	return __wrap_munmap(addr, len);
}

uintptr_t mmap_device_io(size_t len, uint64_t base)
{
	const uintptr_t handle = disp_mmap_device_io(len, base);

	if (handle == MAP_DEVICE_FAILED)
		report_failure(ENXIO);
	return handle;
}

int munmap_device_io(uintptr_t io, size_t len)
{
	return disp_munmap_device_io(io, len);
}

static void *allocate(size_t len, int prot, int flags)
{
	if (len > INT_MAX) {
		errno = ENOMEM;
		return MAP_FAILED;
	}
	void *const memory = disp_getmem((int)len, (unsigned)prot, (unsigned)flags);

	if (memory)
		return memory;
	report_failure(len ? ENOMEM : EINVAL);
	return MAP_FAILED;
}

void *__wrap_mmap64(void *hint, size_t len, int prot, int flags, int fd, int64_t offset)
{
	const bool is_file = !(flags & MAP_ANONYMOUS);

	if (flags & MAP_PHYS && is_file)
		return mmap_device_memory(hint, len, prot, flags, (uint64_t)offset);
	struct region *const region = malloc(sizeof(*region));

	if (!region)
		return MAP_FAILED;
	/* On QNX any memory has a physical address to ask for, so all of it is for the device. */
	void *const memory =
		is_file ? mmap(hint, len, prot & ~QNX_PROT, flags & ~QNX_FLAGS, fd, (off_t)offset) :
			  allocate(len, prot, flags);

	if (memory == MAP_FAILED) {
		free(region);
		return MAP_FAILED;
	}
	pthread_mutex_lock(&lock);
	*region = (struct region){ regions, memory, is_file };
	regions = region;
	pthread_mutex_unlock(&lock);
	return memory;
}

/* QNX's off_t has 32 bits, so an address above 2 GiB may arrive as a negative number. */
void *__wrap_mmap(void *hint, size_t len, int prot, int flags, int fd, long offset)
{
	return __wrap_mmap64(hint, len, prot, flags, fd,
			     offset < 0 ? (int64_t)(uint32_t)offset : offset);
}

int __wrap_munmap(void *addr, size_t len)
{
	pthread_mutex_lock(&lock);
	struct region **link = &regions;

	while (*link && (*link)->memory != addr)
		link = &(*link)->next;
	struct region *const region = *link;
	int result = 0;

	if (region)
		*link = region->next;
	pthread_mutex_unlock(&lock);
	if (!region)
		disp_munmap_device_memory(addr, len);
	else if (region->is_file)
		result = munmap(addr, len);
	else
		disp_freemem(addr, (int)len);
	free(region);
	return result;
}

int __wrap_msync(void *addr, size_t len, int flags)
{
	if (disp_phys_addr(addr) == DISP_PADDR_INVALID)
		return msync(addr, len, flags);
	devg_host_cache_clean(addr, len);
	return 0;
}

int mem_offset64(const void *addr, int fd, size_t len, int64_t *offset, size_t *contiguous)
{
	const disp_paddr_t address = __wrap_disp_phys_addr((void *)addr);

	(void)fd;
	if (address == DISP_PADDR_INVALID)
		return dvg_qnx_fail(EACCES);
	*offset = (int64_t)address;
	if (contiguous)
		*contiguous = len; /* whatever has an address is in one piece */
	return 0;
}

int cache_init(int flags, struct cache_ctrl *control, const char *library)
{
	(void)flags;
	(void)library;
	control->fd = NOFD;
	return 0;
}

int cache_fini(struct cache_ctrl *control)
{
	(void)control;
	return 0;
}
