/* SPDX-License-Identifier: MIT */
/*
 * The kernel kills QEMU when its parent dies, whatever the cause. To the kernel the parent is the
 * thread that forked, so a thread of our own does that and then lives for as long as QEMU should.
 */
#include "host/qemu/process.h"

#include "base/util.h"
#include "host/posix/files.h"
#include "host/posix/thread.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#define MAX_ARGUMENTS 64
#define EXIT_CANNOT_RUN 127
#define EXIT_WAIT_MS 1000
#define MAX_CLOSED_SINGLY 65536 /* descriptors, before Linux 5.9 */

static const char common_arguments[] =
	"-nodefaults -no-user-config -display none -vga none -nic none -accel tcg,tb-size=1 "
	"-chardev socket,id=qtest,fd=3 -object qtest,id=bus,chardev=qtest,log=none "
	"-chardev socket,id=qmp,fd=4 -mon qmp,mode=control";

struct qemu_process {
	char path[PATH_MAX];
	char words[1024], device[512];
	char *argv[MAX_ARGUMENTS];
	int fds[QEMU_FD_COUNT];
	pthread_t parent;
	sem_t forked, released;
	pid_t pid; /* 0 once reaped */
	int fork_error;
	int *exec_error; /* in a page that the child shares */
	int memory_fd;	 /* -1 until it is needed */
	int wait_status; /* -1 if the application reaped it first */
};

devg_status dvg_qemu_find_program(const struct qemu_machine *machine, char *path, size_t capacity)
{
	const char *const search = getenv("PATH");

	for (const char *rest = search ? search : "/usr/local/bin:/usr/bin"; *rest;) {
		const size_t length = strcspn(rest, ":");
		struct stat file;

		devg_text_format(path, capacity, "%.*s/%s", (int)length, rest, machine->program);
		if (length && stat(path, &file) == 0 && S_ISREG(file.st_mode) &&
		    access(path, X_OK) == 0)
			return DEVG_OK;
		rest += length + (rest[length] == ':');
	}
	return devg_error_set(DEVG_ERR_NOT_FOUND,
			      "%s is not on the PATH; install QEMU (on Debian, the package %s)",
			      machine->program, machine->package);
}

static devg_status build_arguments(struct qemu_process *process, const struct qemu_machine *machine,
				   const char *properties)
{
	size_t count = 0;
	char *rest = process->words;

	devg_text_format(process->words, sizeof(process->words), "%s %s %s%s", machine->program,
			 common_arguments, machine->arguments, machine->device ? " -device" : "");
	do
		process->argv[count++] = strsep(&rest, " ");
	while (rest && count < MAX_ARGUMENTS - 2);
	if (!machine->device)
		return DEVG_OK;
	process->argv[count] = process->device;
	if (snprintf(process->device, sizeof(process->device), "%s%s,addr=2", machine->device,
		     properties) >= (int)sizeof(process->device))
		return devg_error_set(DEVG_ERR_INVALID, "the device's properties are too long");
	return DEVG_OK;
}

/* Leaves the child with the descriptors of `enum qemu_fd` and no others. */
static bool arrange_descriptors(const int given[QEMU_FD_COUNT])
{
	int moved[QEMU_FD_COUNT];

	for (int fd = 0; fd < QEMU_FD_COUNT; fd++)
		moved[fd] = fcntl(given[fd], F_DUPFD_CLOEXEC, QEMU_FD_COUNT);
	for (int fd = 0; fd < QEMU_FD_COUNT; fd++)
		if (dup2(moved[fd], fd) < 0)
			return false;
#ifdef SYS_close_range
	if (syscall(SYS_close_range, QEMU_FD_COUNT, ~0U, 0) == 0)
		return true;
#endif
	for (int fd = QEMU_FD_COUNT; fd < MAX_CLOSED_SINGLY; fd++)
		close(fd);
	return true;
}

/* Runs between fork and exec, where only async-signal-safe calls are allowed. */
static _Noreturn void become_qemu(const struct qemu_process *process, pid_t parent)
{
	sigset_t none;

	/* A session of its own keeps the terminal's signals away. */
	if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent && setsid() >= 0 &&
	    arrange_descriptors(process->fds)) {
		sigemptyset(&none);
		sigaction(SIGINT, &(struct sigaction){ .sa_handler = SIG_IGN }, NULL);
		sigprocmask(SIG_SETMASK, &none, NULL);
		execv(process->path, process->argv);
	}
	*process->exec_error = errno;
	_exit(EXIT_CANNOT_RUN);
}

static void wait_for(sem_t *semaphore)
{
	while (sem_wait(semaphore) != 0 && errno == EINTR)
		continue;
}

static void *be_parent(void *argument)
{
	struct qemu_process *const process = argument;
	const pid_t self = getpid(), child = fork();

	if (child == 0)
		become_qemu(process, self);
	process->fork_error = child < 0 ? errno : 0;
	process->pid = DVG_MAX(child, 0);
	sem_post(&process->forked);
	wait_for(&process->released);
	return NULL;
}

static bool reap(struct qemu_process *process, int options)
{
	while (process->pid) {
		const pid_t result = waitpid(process->pid, &process->wait_status, options);

		if (result == 0)
			return false;
		if (result > 0 || errno != EINTR)
			process->pid = 0;
	}
	return true;
}

static void destroy(struct qemu_process *process)
{
	if (process->fds[QEMU_FD_LOG] >= 0)
		close(process->fds[QEMU_FD_LOG]);
	if (process->memory_fd >= 0)
		close(process->memory_fd);
	if (process->exec_error != MAP_FAILED)
		munmap(process->exec_error, sizeof(int));
	sem_destroy(&process->forked);
	sem_destroy(&process->released);
	devg_host_free(process);
}

void dvg_qemu_process_stop(struct qemu_process *process)
{
	if (!process)
		return;
	if (!reap(process, WNOHANG)) {
		kill(process->pid, SIGKILL);
		reap(process, 0);
	}
	sem_post(&process->released);
	pthread_join(process->parent, NULL);
	destroy(process);
}

static devg_status prepare(struct qemu_process *process, const struct qemu_machine *machine,
			   const char *properties, const int fds[QEMU_FD_COUNT])
{
	int log;
	/* A file rather than a pipe, so that a talkative QEMU never blocks. */
	devg_status status = dvg_memfd_create("qemu-log", 0, &log);

	for (int fd = 0; fd < QEMU_FD_COUNT; fd++)
		process->fds[fd] = fd <= QEMU_FD_LOG ? log : fds[fd];
	process->wait_status = process->memory_fd = -1;
	sem_init(&process->forked, 0, 0);
	sem_init(&process->released, 0, 0);
	process->exec_error =
		mmap(NULL, sizeof(int), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (process->exec_error == MAP_FAILED)
		return devg_error_set(DEVG_ERR_NO_MEMORY, "cannot start QEMU: %s", strerror(errno));
	if (!status)
		status = dvg_qemu_find_program(machine, process->path, sizeof(process->path));
	return status ? status : build_arguments(process, machine, properties);
}

devg_status dvg_qemu_process_start(const struct qemu_machine *machine, const char *properties,
				   const int fds[QEMU_FD_COUNT], struct qemu_process **process)
{
	struct qemu_process *const started = devg_host_alloc(sizeof(*started));

	if (!started)
		return DEVG_ERR_NO_MEMORY;
	devg_status status = prepare(started, machine, properties, fds);

	if (!status)
		status = dvg_thread_start(&started->parent, be_parent, started);
	if (status) {
		destroy(started);
		return status;
	}
	wait_for(&started->forked);
	if (started->fork_error) {
		status = devg_error_set(DEVG_ERR_IO, "cannot start QEMU: %s",
					strerror(started->fork_error));
		dvg_qemu_process_stop(started);
		return status;
	}
	*process = started;
	return DEVG_OK;
}

bool dvg_qemu_process_has_thread(const struct qemu_process *process, long thread_id)
{
	char path[64];

	devg_text_format(path, sizeof(path), "/proc/%d/task/%ld", (int)process->pid, thread_id);
	return access(path, F_OK) == 0;
}

/* Unlike its id, the open file cannot come to mean another process. */
bool dvg_qemu_process_write(struct qemu_process *process, uint64_t place, const uint8_t *data,
			    size_t bytes)
{
	if (process->memory_fd < 0) {
		char path[32];

		devg_text_format(path, sizeof(path), "/proc/%d/mem", (int)process->pid);
		process->memory_fd = dvg_fd_avoid_stdio(open(path, O_WRONLY | O_CLOEXEC));
	}
	return process->memory_fd >= 0 && (uint64_t)(off_t)place == place &&
	       pwrite(process->memory_fd, data, bytes, (off_t)place) == (ssize_t)bytes;
}

/* The end of the log as one printable line, starting at a line of the log if it can. */
static const char *read_last_words(int log, char *text, size_t capacity)
{
	struct stat file;
	const off_t room = (off_t)capacity - 1;
	const off_t start = fstat(log, &file) == 0 && file.st_size > room ? file.st_size - room : 0;
	ssize_t length = pread(log, text, (size_t)room, start);

	while (length > 0 && text[length - 1] == '\n')
		length--;
	text[DVG_MAX(length, 0)] = '\0';
	const char *const line_end = start ? strchr(text, '\n') : NULL;

	for (char *c = text; *c; c++)
		if (*c < ' ' || *c > '~')
			*c = ' ';
	return line_end ? line_end + 1 : text;
}

void dvg_qemu_process_describe_end(struct qemu_process *process, char *text, size_t capacity)
{
	char log[256], how[96] = "went away";

	for (int waited_ms = 0; !reap(process, WNOHANG) && waited_ms < EXIT_WAIT_MS; waited_ms++)
		devg_host_sleep_ns(1000000);
	const int status = process->wait_status;
	const char *const words = read_last_words(process->fds[QEMU_FD_LOG], log, sizeof(log));

	if (*process->exec_error)
		devg_text_format(how, sizeof(how), "could not be run: %s",
				 strerror(*process->exec_error));
	else if (status != -1 && WIFSIGNALED(status))
		devg_text_format(how, sizeof(how), "died of signal %d (%s)", WTERMSIG(status),
				 strsignal(WTERMSIG(status)));
	else if (status != -1 && WEXITSTATUS(status) == EXIT_CANNOT_RUN)
		devg_text_format(how, sizeof(how), "could not be run");
	else if (status != -1)
		devg_text_format(how, sizeof(how), "exited with status %d", WEXITSTATUS(status));
	devg_text_format(text, capacity, "%s %s%s%s", process->path, how, *words ? ": " : "",
			 words);
}
