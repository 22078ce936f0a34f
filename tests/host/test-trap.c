/* SPDX-License-Identifier: MIT */
/* Registers reached by pointer. The reference is the same code run on ordinary memory. */
#include "host/posix/range.h"
#include "host/posix/trap.h"
#include "tests/host/trap-patterns.h"
#include "tests/support/harness.h"

#include <dlfcn.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>

#define BASE 0x7000

static uint8_t chip[TRAP_PATTERN_BYTES];

static uint32_t chip_read(struct dvg_bus *bus, enum dvg_space space, uint64_t address,
			  unsigned bytes)
{
	(void)bus;
	(void)space;
	return dvg_load_le(chip + (address - BASE), bytes);
}

static void chip_write(struct dvg_bus *bus, enum dvg_space space, uint64_t address, unsigned bytes,
		       uint32_t value)
{
	(void)bus;
	(void)space;
	dvg_store_le(chip + (address - BASE), bytes, value);
}

static const struct dvg_bus_ops chip_ops = { .read = chip_read, .write = chip_write };
static struct dvg_bus chip_bus = { .ops = &chip_ops };

static uint8_t *map_chip(void)
{
	uint8_t *const page = dvg_trap_map(&chip_bus, BASE, sizeof(chip));

	CU_ASSERT_PTR_NOT_NULL_FATAL(page);
	memset(chip, 0, sizeof(chip));
	return page;
}

/* Runs `run` in a child, and gives the signal that ended it and what it printed. */
static int run_doomed(void (*run)(void), char *output, size_t capacity)
{
	FILE *const log = tmpfile();
	const pid_t child = fork();
	int status = 0;

	if (child == 0) {
		dup2(fileno(log), STDERR_FILENO);
		setrlimit(RLIMIT_CORE, &(struct rlimit){ 0, 0 });
		signal(SIGSEGV, SIG_DFL);
		run();
		_exit(0);
	}
	waitpid(child, &status, 0);
	rewind(log);
	output[fread(output, 1, capacity - 1, log)] = '\0';
	fclose(log);
	return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
}

#if DVG_TRAP_DECODES

static char trace[1024];

static void record(void *user, devg_log_level level, const char *line)
{
	const size_t used = strlen(trace);

	(void)user;
	(void)level;
	devg_text_format(trace + used, sizeof(trace) - used, "%s;", line);
}

static void check_trace(const char *expected)
{
	if (strcmp(trace, expected) != 0)
		printf("\n%s\nis not\n%s\n", trace, expected);
	CU_ASSERT_STRING_EQUAL(trace, expected);
	trace[0] = '\0';
}

static void accesses_have_their_true_width(void)
{
	uint8_t *const page = map_chip();
	int64_t value;
	bool zero;

	chip_bus.trace = record;
	__asm__ volatile("movb $0x80, 1(%0); movw $0x1234, 2(%0)" ::"r"(page) : "memory");
	check_trace("write8 mem 0x7001 <- 0x80;write16 mem 0x7002 <- 0x1234;");
	__asm__ volatile("movsbq 1(%1), %0" : "=r"(value) : "r"(page) : "memory");
	CHECK_EQUAL(value, -128);
	__asm__ volatile("movzwq (%1,%2,2), %0" : "=r"(value) : "r"(page), "r"(1L) : "memory");
	CHECK_EQUAL(value, 0x1234);
	check_trace("read8 mem 0x7001 -> 0x80;read16 mem 0x7002 -> 0x1234;");
	__asm__ volatile("orl $1, (%0)" ::"r"(page) : "memory", "cc");
	check_trace("read32 mem 0x7000 -> 0x12348000;write32 mem 0x7000 <- 0x12348001;");
	__asm__ volatile("testb $2, (%1); setz %0" : "=q"(zero) : "r"(page) : "memory", "cc");
	CU_ASSERT(zero);
	check_trace("read8 mem 0x7000 -> 0x01;");
	/* The base register is the destination, and one half of the other has no REX form. */
	__asm__ volatile("movb 1(%0), %%ah; movl (%0), %k0"
			 : "=d"(value)
			 : "0"(page)
			 : "rax", "memory");
	CHECK_EQUAL(value, 0x12348001);
	trace[0] = '\0';
	__asm__ volatile("movq (%0), %%xmm1; movups %%xmm1, 16(%0)" ::"r"(page) : "xmm1", "memory");
	check_trace("read32 mem 0x7000 -> 0x12348001;read32 mem 0x7004 -> 0x00000000;"
		    "write32 mem 0x7010 <- 0x12348001;write32 mem 0x7014 <- 0x00000000;"
		    "write32 mem 0x7018 <- 0x00000000;write32 mem 0x701c <- 0x00000000;");
	chip_bus.trace = NULL;
	dvg_trap_unmap(&chip_bus, page);
}

static void string_instructions_go_an_element_at_a_time(void)
{
	uint8_t *const page = map_chip();
	uint8_t *to = page + 2, *from = page + 3, copy[2] = { 0 };
	size_t count = 2;

	chip_bus.trace = record;
	__asm__ volatile("rep stosw" : "+D"(to), "+c"(count) : "a"(0xbeef) : "memory");
	CU_ASSERT(to == page + 6 && count == 0);
	check_trace("write16 mem 0x7002 <- 0xbeef;write16 mem 0x7004 <- 0xbeef;");
	to = copy + 1;
	count = 2;
	__asm__ volatile("std; rep movsb; cld" : "+D"(to), "+S"(from), "+c"(count)::"memory");
	CU_ASSERT(copy[0] == 0xef && copy[1] == 0xbe && from == page + 1);
	check_trace("read8 mem 0x7003 -> 0xbe;read8 mem 0x7002 -> 0xef;");
	chip_bus.trace = NULL;
	dvg_trap_unmap(&chip_bus, page);
}

/* TRAP_PATTERNS names another build of the patterns. */
static void compiled_code_does_what_it_does_to_memory(void)
{
	static _Alignas(64) uint8_t plain[TRAP_PATTERN_BYTES];
	const char *const path = getenv("TRAP_PATTERNS");
	void *const library = path ? dlopen(path, RTLD_NOW) : NULL;
	uint64_t (*patterns)(void *, size_t) = trap_patterns;
	uint8_t *const page = map_chip();

	if (path)
		*(void **)&patterns = library ? dlsym(library, "trap_patterns") : NULL;
	CU_ASSERT_FATAL(patterns != NULL);
	for (uint64_t seed = 1; patterns && seed <= 2; seed++) {
		uint64_t state = seed;

		for (size_t i = 0; i < sizeof(chip); i++)
			chip[i] = plain[i] = (uint8_t)test_random(&state);
		CHECK_EQUAL(patterns(page, 7), patterns(plain, 7));
		CU_ASSERT(memcmp(chip, plain, sizeof(chip)) == 0);
	}
	dvg_trap_unmap(&chip_bus, page);
}

static void *count_up(void *counter)
{
	for (int i = 0; i < 500; i++)
		++*(volatile uint32_t *)counter;
	return NULL;
}

static void threads_share_a_page_and_miss_nothing(void)
{
	uint8_t *const page = map_chip();
	pthread_t thread;

	CU_ASSERT_FATAL(pthread_create(&thread, NULL, count_up, page) == 0);
	count_up(page + 4);
	pthread_join(thread, NULL);
	CHECK_EQUAL(dvg_load_le(chip, 4), 500);
	CHECK_EQUAL(dvg_load_le(chip + 4, 4), 500);
	dvg_trap_unmap(&chip_bus, page);
}

static void jump_through_register(void)
{
	__asm__ volatile("jmp *8(%0)" ::"r"(map_chip()));
}

static void what_cannot_be_forwarded_is_named(void)
{
	char output[512];

	CHECK_EQUAL(run_doomed(jump_through_register, output, sizeof(output)), SIGSEGV);
	CU_ASSERT(strstr(output, "register 0x7008") && strstr(output, "'jmp'"));
}

/* As a runtime does that takes the signal for a while, and then resets it. */
static void map_again_after_a_reset(void)
{
	uint8_t *const first = map_chip();

	signal(SIGSEGV, _exit);
	dvg_trap_unmap(&chip_bus, first);
	signal(SIGSEGV, SIG_DFL);
	*(volatile uint8_t *)map_chip() = 1;
	fprintf(stderr, "%d", chip[0]);
}

static void a_handler_that_was_reset_comes_back(void)
{
	char output[512];

	CHECK_EQUAL(run_doomed(map_again_after_a_reset, output, sizeof(output)), 0);
	CU_ASSERT_STRING_EQUAL(output, "1");
}

#define FORWARDING_TESTS                                                                 \
	TEST(a_handler_that_was_reset_comes_back), TEST(accesses_have_their_true_width), \
		TEST(string_instructions_go_an_element_at_a_time),                       \
		TEST(compiled_code_does_what_it_does_to_memory),                         \
		TEST(threads_share_a_page_and_miss_nothing),                             \
		TEST(what_cannot_be_forwarded_is_named)

#else

static void write_register(void)
{
	*(volatile uint8_t *)map_chip() = 1;
}

static void this_build_says_what_it_lacks(void)
{
	char output[512];

	CHECK_EQUAL(run_doomed(write_register, output, sizeof(output)), SIGSEGV);
	CU_ASSERT(strstr(output, "register 0x7000") && strstr(output, "Zydis"));
}

#define FORWARDING_TESTS TEST(this_build_says_what_it_lacks)

#endif

static sigjmp_buf escape;
static void *volatile faulted_at;

static void on_fault(int number, siginfo_t *info, void *context)
{
	(void)number;
	(void)context;
	faulted_at = info->si_addr;
	siglongjmp(escape, 1);
}

static volatile uint8_t *forbidden_page(void)
{
	return mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

static void other_faults_go_to_the_earlier_handler(void)
{
	const struct sigaction ours = { .sa_sigaction = on_fault, .sa_flags = SA_SIGINFO };
	volatile uint8_t *const forbidden = forbidden_page();
	struct sigaction original, afterwards;

	sigaction(SIGSEGV, &ours, &original);
	uint8_t *const page = map_chip();

	if (!sigsetjmp(escape, 1))
		*forbidden = 1;
	CU_ASSERT(faulted_at == forbidden);
	dvg_trap_unmap(&chip_bus, page);
	sigaction(SIGSEGV, &original, &afterwards);
	CU_ASSERT(afterwards.sa_sigaction == on_fault);
}

static void fault_elsewhere(void)
{
	map_chip();
	*forbidden_page() = 1;
}

static void other_faults_still_kill(void)
{
	char output[512];

	CHECK_EQUAL(run_doomed(fault_elsewhere, output, sizeof(output)), SIGSEGV);
	CU_ASSERT_STRING_EQUAL(output, "");
}

TEST_MAIN(FORWARDING_TESTS, TEST(other_faults_go_to_the_earlier_handler),
	  TEST(other_faults_still_kill))
