/* SPDX-License-Identifier: MIT */
/* QEMU lives exactly as long as the device, and however it ends, the caller hears of it. */
#include "host/qemu/qemu.h"
#include "tests/support/harness.h"

#include <dirent.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define VGA_IDS 0x11111234

static struct dvg_bus *open_vga(void)
{
	struct dvg_bus *bus = NULL;

	test_need_program("qemu-system-x86_64");
	CHECK_OK(dvg_host_bus_open("qemu:vga", 0, &bus));
	return bus;
}

static uint32_t read_ids(struct dvg_bus *bus)
{
	return bus->ops->read(bus, DVG_SPACE_CONFIG, 0, 4);
}

static pid_t parent_of(pid_t pid)
{
	char text[512];

	snprintf(text, sizeof(text), "/proc/%d/stat", pid);
	FILE *const file = fopen(text, "r");
	const char *const end = file && fgets(text, sizeof(text), file) ? strrchr(text, ')') : NULL;

	if (file)
		fclose(file);
	return end ? (pid_t)strtol(end + strlen(") S "), NULL, 10) : 0;
}

static pid_t child_of(pid_t parent)
{
	DIR *const proc = opendir("/proc");
	pid_t child = 0;

	for (const struct dirent *entry; proc && !child && (entry = readdir(proc));) {
		const pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);

		if (pid > 0 && parent_of(pid) == parent)
			child = pid;
	}
	if (proc)
		closedir(proc);
	return child;
}

static void signal_qemu(int number)
{
	const pid_t qemu = child_of(getpid());

	CU_ASSERT_FATAL(qemu > 0);
	kill(qemu, number);
}

static void a_missing_qemu_names_its_package(void)
{
	char path[4096];
	struct dvg_bus *bus;

	snprintf(path, sizeof(path), "%s", getenv("PATH"));
	setenv("PATH", "/nowhere", 1);
	CHECK_FAILS(dvg_host_bus_open("qemu:vga", 0, &bus), DEVG_ERR_NOT_FOUND,
		    "package qemu-system-x86");
	setenv("PATH", path, 1);
}

static void a_qemu_that_fails_to_start_has_the_last_word(void)
{
	struct dvg_bus *bus;

	test_need_program("qemu-system-x86_64");
	CHECK_FAILS(dvg_host_bus_open("qemu:vga,colour=red", 0, &bus), DEVG_ERR_IO, "VGA.colour");
	CHECK_FAILS(dvg_host_bus_open("qemu:vga,rom=/no/rom", 0, &bus), DEVG_ERR_NOT_FOUND,
		    "/no/rom");
	CHECK_EQUAL(child_of(getpid()), 0);
}

static uint64_t locate_ram(void)
{
	struct dvg_bus *const bus = open_vga();
	const uint64_t place = dvg_qemu_locate(qemu_of(bus)->link, 0x100000, 4096);

	CHECK_OK(dvg_bus_check(bus));
	bus->ops->close(bus);
	return place;
}

static void a_script_that_runs_qemu_is_not_taken_for_it(void)
{
	char folder[] = "/tmp/devg-wrapper-XXXXXX", script[64], path[4096];

	test_need_program("setpriv");
	CU_ASSERT(locate_ram() != 0);
	CU_ASSERT_FATAL(mkdtemp(folder) != NULL);
	snprintf(script, sizeof(script), "%s/qemu-system-x86_64", folder);
	FILE *const file = fopen(script, "w");

	CU_ASSERT_FATAL(file != NULL);
	fputs("#!/bin/sh\nPATH=${PATH#*:}\n"
	      "setpriv --pdeathsig KILL qemu-system-x86_64 \"$@\"\nexit\n",
	      file);
	CU_ASSERT_FATAL(fclose(file) == 0 && chmod(script, 0700) == 0);
	snprintf(path, sizeof(path), "%s:%s", folder, getenv("PATH"));
	setenv("PATH", path, 1);
	CHECK_EQUAL(locate_ram(), 0);
	setenv("PATH", path + strlen(folder) + 1, 1);
	unlink(script);
	rmdir(folder);
}

static void a_killed_qemu_is_an_error_and_no_sigpipe(void)
{
	struct dvg_bus *const bus = open_vga();
	uint32_t pixel;

	signal_qemu(SIGKILL);
	for (int i = 0; i < 1000; i++)
		bus->ops->write(bus, DVG_SPACE_PORT, 0x3c8, 1, 0);
	CHECK_EQUAL(read_ids(bus), UINT32_MAX);
	CHECK_FAILS(dvg_bus_check(bus), DEVG_ERR_IO, "qemu-system-x86_64 died of signal 9");
	CHECK_FAILS(bus->ops->capture(bus, &pixel, 1, 1), DEVG_ERR_IO, "died of signal 9");
	bus->ops->close(bus);
}

static void a_wait_with_no_limit_ends_when_qemu_does(void)
{
	struct dvg_bus *const bus = open_vga();
	int reads = 0;

	signal_qemu(SIGKILL);
	waitid(P_ALL, 0, &(siginfo_t){ 0 }, WEXITED | WNOWAIT);
	/* As for the reply on one channel of a mailbox. */
	while (reads < 10000 && (bus->ops->read(bus, DVG_SPACE_PORT, 0x3da, 1) & 0x8f) != 1)
		reads++;
	CU_ASSERT(reads > 0 && reads < 10000);
	CHECK_FAILS(dvg_bus_check(bus), DEVG_ERR_IO, "died of signal 9");
	bus->ops->close(bus);
}

static void descriptors_stay_on_their_own_side(void)
{
	int pipe_ends[2];
	char byte;

	test_need_program("qemu-system-x86_64");
	CU_ASSERT_FATAL(pipe2(pipe_ends, O_NONBLOCK) == 0);
	const int input = dup(STDIN_FILENO);

	close(STDIN_FILENO);
	struct dvg_bus *const bus = open_vga();

	CHECK_EQUAL(fcntl(STDIN_FILENO, F_GETFD), -1);
	dup2(input, STDIN_FILENO);
	close(input);
	/* The pipe ends only if QEMU has not inherited it. */
	close(pipe_ends[1]);
	CHECK_EQUAL(read(pipe_ends[0], &byte, 1), 0);
	close(pipe_ends[0]);
	CHECK_EQUAL(read_ids(bus), VGA_IDS);
	bus->ops->close(bus);
}

static void a_stopped_qemu_times_out(void)
{
	struct dvg_bus *bus = NULL;

	test_need_program("qemu-system-x86_64");
	/* The limit holds for starting too, so on a loaded machine it has to grow. */
	for (int limit_ms = 250; !bus && limit_ms < 60000; limit_ms *= 2) {
		char text[16];

		snprintf(text, sizeof(text), "%d", limit_ms);
		setenv("DEVG_QEMU_TIMEOUT_MS", text, 1);
		dvg_host_bus_open("qemu:vga", 0, &bus);
	}
	unsetenv("DEVG_QEMU_TIMEOUT_MS");
	CU_ASSERT_PTR_NOT_NULL(bus);
	if (!bus)
		return;
	signal_qemu(SIGSTOP);
	waitid(P_ALL, 0, &(siginfo_t){ 0 }, WSTOPPED);
	CHECK_EQUAL(read_ids(bus), UINT32_MAX);
	CHECK_FAILS(dvg_bus_check(bus), DEVG_ERR_TIMEOUT, "has not answered");
	bus->ops->close(bus);
	CHECK_EQUAL(child_of(getpid()), 0);
}

static void *open_and_leave(void *bus)
{
	dvg_host_bus_open("qemu:vga", 0, bus);
	return NULL;
}

static void qemu_outlives_the_thread_that_opened_it(void)
{
	struct dvg_bus *bus = NULL;
	pthread_t thread;

	test_need_program("qemu-system-x86_64");
	CU_ASSERT_FATAL(pthread_create(&thread, NULL, open_and_leave, &bus) == 0);
	pthread_join(thread, NULL);
	CU_ASSERT_PTR_NOT_NULL(bus);
	if (!bus)
		return;
	devg_host_sleep_ns(50000000);
	CHECK_EQUAL(read_ids(bus), VGA_IDS);
	bus->ops->close(bus);
}

/* Interrupts its own process group, as a terminal would, and then waits to be killed. */
static _Noreturn void be_application(int report)
{
	struct dvg_bus *bus = NULL;
	uint32_t ids = 0;

	signal(SIGINT, SIG_IGN);
	if (setpgid(0, 0) == 0 && dvg_host_bus_open("qemu:vga", 0, &bus) == DEVG_OK) {
		kill(-getpid(), SIGINT);
		devg_host_sleep_ns(100000000);
		ids = read_ids(bus);
	}
	if (write(report, &ids, sizeof(ids)) > 0)
		sleep(60);
	_exit(1);
}

static void qemu_ignores_the_terminal_but_dies_with_us(void)
{
	uint32_t ids = 0;
	int report[2], status = 0;

	test_need_program("qemu-system-x86_64");
	/* The orphan becomes our child, so that we can wait for it. */
	CU_ASSERT_FATAL(pipe(report) == 0 && prctl(PR_SET_CHILD_SUBREAPER, 1) == 0);
	const pid_t application = fork();

	if (application == 0)
		be_application(report[1]);
	CU_ASSERT_FATAL(application > 0);
	close(report[1]);
	CHECK_EQUAL(read(report[0], &ids, sizeof(ids)), sizeof(ids));
	close(report[0]);
	CHECK_EQUAL(ids, VGA_IDS);
	const pid_t qemu = child_of(application);

	kill(application, SIGKILL);
	waitpid(application, NULL, 0);
	CU_ASSERT_FATAL(qemu > 0);
	for (int waited_ms = 0; waited_ms < 20000 && !waitpid(qemu, &status, WNOHANG); waited_ms++)
		devg_host_sleep_ns(1000000);
	CU_ASSERT(WIFSIGNALED(status));
}

TEST_MAIN(TEST(a_missing_qemu_names_its_package),
	  TEST(a_qemu_that_fails_to_start_has_the_last_word),
	  TEST(a_script_that_runs_qemu_is_not_taken_for_it),
	  TEST(a_killed_qemu_is_an_error_and_no_sigpipe),
	  TEST(a_wait_with_no_limit_ends_when_qemu_does), TEST(descriptors_stay_on_their_own_side),
	  TEST(a_stopped_qemu_times_out), TEST(qemu_outlives_the_thread_that_opened_it),
	  TEST(qemu_ignores_the_terminal_but_dies_with_us))
