/* SPDX-License-Identifier: MIT */
/* Threads and shared objects on a hosted system. */
#include "host/host.h"
#include "tests/support/harness.h"

#include <fcntl.h>
#include <link.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

static void read_mask(void *mask)
{
	pthread_sigmask(SIG_SETMASK, NULL, mask);
}

static void a_task_takes_faults_but_no_signal_of_the_application(void)
{
	sigset_t fault, mask;
	struct dvg_task *task = NULL;

	sigemptyset(&mask);
	sigemptyset(&fault);
	sigaddset(&fault, SIGSEGV);
	pthread_sigmask(SIG_BLOCK, &fault, NULL);
	const devg_status status = dvg_host_task_start(read_mask, &mask, &task);

	pthread_sigmask(SIG_UNBLOCK, &fault, NULL);
	CHECK_OK(status);
	dvg_host_task_join(task);
	CU_ASSERT(sigismember(&mask, SIGINT) && sigismember(&mask, SIGALRM));
	CU_ASSERT(!sigismember(&mask, SIGSEGV));
}

/* The first pages of this program, and so of an object for this processor. */
static union {
	ElfW(Ehdr) header;
	uint8_t bytes[8192];
} start;

static devg_status open_start(size_t bytes)
{
	const int fd = memfd_create("module", 0);
	devg_library *library;
	char path[32];

	CHECK_EQUAL(write(fd, start.bytes, bytes), bytes);
	snprintf(path, sizeof(path), "/dev/fd/%d", fd);
	const devg_status status = devg_host_library_open(path, &library);

	close(fd);
	return status;
}

static void a_damaged_or_foreign_object_is_named_as_such(void)
{
	const int self = open("/proc/self/exe", O_RDONLY);

	CHECK_EQUAL(read(self, &start, sizeof(start)), sizeof(start));
	close(self);
	CHECK_FAILS(open_start(sizeof(start)), DEVG_ERR_DRIVER, "cut short");
	CHECK_FAILS(open_start(sizeof(start.header) + 1), DEVG_ERR_DRIVER, "cut short");
	start.header.e_machine = EM_SH;
	CHECK_FAILS(open_start(sizeof(start)), DEVG_ERR_DRIVER, "another processor");
}

TEST_MAIN(TEST(a_task_takes_faults_but_no_signal_of_the_application),
	  TEST(a_damaged_or_foreign_object_is_named_as_such))
