/* SPDX-License-Identifier: MIT */
/* QNX's calls, made as a driver's own thread would make them. */
#include "compat/qnx/qnx.h"
#include "tests/support/harness.h"

#include <atomic.h>
#include <devg/devg.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <hw/i2c.h>
#include <sys/slogcodes.h>

#define PATIENT_NS UINT64_C(20000000000)
#define EDID_BLOCKS 4

static devg_device *device;
static uint8_t edid[EDID_BLOCKS * 128];
static char logged[512];

static void keep_line(void *user, devg_log_level level, const char *line)
{
	(void)user;
	snprintf(logged, sizeof(logged), "%d %s", level, line);
}

static void close_device(void)
{
	devg_device_close(device);
}

static void open_device(void)
{
	const struct devg_open_params params = { .size = sizeof(params),
						 .monitor_edid = edid,
						 .monitor_edid_bytes = sizeof(edid),
						 .log = keep_line };
	uint64_t seed = 3;

	if (device)
		return;
	for (size_t i = 0; i < sizeof(edid); i++)
		edid[i] = (uint8_t)test_random(&seed);
	CHECK_OK(devg_device_open(&params, &device));
	atexit(close_device);
}

#define CHECK_ERRNO(call, error) CU_ASSERT((call) == -1 && errno == (error))
#define CHECK_LOGGED(words) CU_ASSERT_PTR_NOT_NULL(strstr(logged, words))

static int receive(int chid, uint64_t timeout_ns, struct _pulse *pulse)
{
	TimerTimeout(CLOCK_REALTIME, _NTO_TIMEOUT_RECEIVE, NULL, &timeout_ns, NULL);
	return MsgReceivePulse(chid, pulse, sizeof(*pulse), NULL);
}

static void pulses_come_by_priority_and_then_in_order(void)
{
	const int chid = ChannelCreate(0), coid = ConnectAttach(0, 0, chid, _NTO_SIDE_CHANNEL, 0);
	struct _pulse pulse;
	int sent = 0;

	CU_ASSERT(chid > 0 && coid > 0);
	MsgSendPulse(coid, 10, 2, 20);
	MsgSendPulse(coid, 10, 3, 30);
	MsgSendPulse(coid, 21, 1, 10);
	for (int code = 1; code <= 3; code++)
		CU_ASSERT(receive(chid, 0, &pulse) == 0 && pulse.code == code &&
			  pulse.value.sival_int == 10 * code);
	while (MsgSendPulse(coid, 10, 0, 0) == 0)
		sent++;
	CU_ASSERT(sent == 256 && errno == EAGAIN);
	CU_ASSERT(ConnectDetach(coid) == 0 && ChannelDestroy(chid) == 0);
	CHECK_ERRNO(MsgSendPulse(coid, 10, 0, 0), EBADF);
	CHECK_ERRNO(ChannelDestroy(chid), EINVAL);
	CHECK_ERRNO(ConnectAttach(0, 0, chid, 0, 0), ESRCH);
}

static void *destroy_later(void *chid)
{
	delay(30);
	ChannelDestroy(*(int *)chid);
	return NULL;
}

/*
 * The request is already pending when the receive blocks. One that came later would be a signal,
 * and under qemu-ppc no program can unwind its stack out of a signal handler.
 */
static void *be_cancelled_in_a_receive(void *chid)
{
	struct _pulse pulse;

	pthread_cancel(pthread_self());
	MsgReceive(*(int *)chid, &pulse, sizeof(pulse), NULL);
	return NULL;
}

static void a_timeout_bounds_one_receive_only(void)
{
	int chid = ChannelCreate(0);
	const uint64_t start_ns = ClockCycles();
	struct _pulse pulse;
	pthread_t thread;

	CHECK_ERRNO(receive(chid, 5000000, &pulse), ETIMEDOUT);
	CU_ASSERT(ClockCycles() - start_ns >= 5000000);
	pthread_create(&thread, NULL, destroy_later, &chid);
	CHECK_ERRNO(MsgReceive(chid, &pulse, sizeof(pulse), NULL), ESRCH);
	pthread_join(thread, NULL);
}

static void a_timeout_may_be_a_time_of_day(void)
{
	const int chid = ChannelCreate(0);
	struct timespec now;
	struct _pulse pulse;
	uint64_t left_ns;

	clock_gettime(CLOCK_REALTIME, &now);
	const uint64_t end_ns = timespec2nsec(&now) + 1000000;

	TimerTimeout(CLOCK_REALTIME, _NTO_TIMEOUT_RECEIVE | TIMER_ABSTIME, NULL, &end_ns, NULL);
	TimerTimeout(CLOCK_REALTIME, _NTO_TIMEOUT_RECEIVE | TIMER_ABSTIME, NULL, &end_ns, &left_ns);
	CU_ASSERT_FATAL(left_ns < PATIENT_NS);
	CHECK_ERRNO(MsgReceivePulse(chid, &pulse, sizeof(pulse), NULL), ETIMEDOUT);
	ChannelDestroy(chid);
}

static void a_real_time_thread_starts_and_can_be_cancelled_in_a_receive(void)
{
	int chid = ChannelCreate(0);
	pthread_attr_t attributes;
	pthread_t thread;
	void *result;

	pthread_attr_init(&attributes);
	pthread_attr_setschedpolicy(&attributes, SCHED_RR);
	pthread_attr_setinheritsched(&attributes, PTHREAD_EXPLICIT_SCHED);
	CU_ASSERT_FATAL(
		__wrap_pthread_create(&thread, &attributes, be_cancelled_in_a_receive, &chid) == 0);
	pthread_join(thread, &result);
	CU_ASSERT_PTR_EQUAL(result, PTHREAD_CANCELED);
	CHECK_EQUAL(ChannelDestroy(chid), 0);
	pthread_attr_destroy(&attributes);
}

static struct sigevent event;
static volatile unsigned calls;

static const struct sigevent *every_second_call(void *area, int id)
{
	(void)id;
	return atomic_add_value(area, 1) % 2 ? &event : NULL;
}

static void a_handler_sends_what_it_returns_and_is_locked_out(void)
{
	const int chid = ChannelCreate(0), coid = ConnectAttach(0, 0, chid, _NTO_SIDE_CHANNEL, 0);
	intrspin_t spin = { 0 };
	struct _pulse pulse;

	open_device();
	SIGEV_PULSE_INIT(&event, coid, 21, 0x5a, 77);
	const int id = InterruptAttach(25, every_second_call, (void *)&calls, sizeof(calls), 0);

	CHECK_LOGGED("cannot raise interrupt 25");
	CU_ASSERT(id > 0 && receive(chid, PATIENT_NS, &pulse) == 0 && pulse.code == 0x5a);
	InterruptLock(&spin);
	const unsigned before = calls;

	delay(60);
	CU_ASSERT(before >= 2 && calls == before);
	InterruptUnlock(&spin);
	CU_ASSERT(ConnectDetach(coid) == 0 && ChannelDestroy(chid) == 0 &&
		  InterruptDetach(id) == 0);
	CHECK_ERRNO(InterruptDetach(id), EINVAL);
}

static int wait_for_interrupt(uint64_t timeout_ns)
{
	struct sigevent unblock;

	SIGEV_UNBLOCK_INIT(&unblock);
	TimerTimeout(CLOCK_MONOTONIC, _NTO_TIMEOUT_INTR, &unblock, &timeout_ns, NULL);
	return InterruptWait(0, NULL);
}

static void an_attached_event_masks_its_line(void)
{
	open_device();
	SIGEV_INTR_INIT(&event);
	const int id = InterruptAttachEvent(7, &event, 0);

	CHECK_EQUAL(wait_for_interrupt(PATIENT_NS), 0);
	CHECK_ERRNO(wait_for_interrupt(60000000), ETIMEDOUT);
	CHECK_EQUAL(InterruptUnmask(7, id), 0);
	CHECK_EQUAL(wait_for_interrupt(PATIENT_NS), 0);
	InterruptDetach(id);
}

static void a_forgotten_handler_ends_with_its_device(void)
{
	const struct devg_open_params params = { .size = sizeof(params), .log = keep_line };
	devg_device *other;

	CHECK_OK(devg_device_open(&params, &other));
	SIGEV_INTR_INIT(&event);
	CU_ASSERT(InterruptAttach(9, every_second_call, (void *)&calls, sizeof(calls), 0) > 0);
	CHECK_EQUAL(wait_for_interrupt(PATIENT_NS), 0);
	devg_device_close(other);
	const unsigned before = calls;

	delay(60);
	CHECK_EQUAL(calls, before);
}

static void *attach_and_end(void *chid)
{
	SIGEV_INTR_INIT(&event);
	CHECK_EQUAL(InterruptDetach(InterruptAttachEvent(7, &event, 0)), 0);
	CHECK_EQUAL(ConnectDetach(ConnectAttach(0, 0, *(int *)chid, 0, 0)), 0);
	return NULL;
}

static void the_channel_for_interrupts_ends_with_its_thread(void)
{
	pthread_t thread;

	open_device();
	const int before = ChannelCreate(0);
	int next = before + 1; /* ids are given in order */

	pthread_create(&thread, NULL, attach_and_end, &next);
	pthread_join(thread, NULL);
	CHECK_ERRNO(ChannelDestroy(next), EINVAL);
	ChannelDestroy(before);
}

static void numbers_are_written_as_printf_would(void)
{
	static const int64_t values[] = {
		0, 9, 10, -1, INT32_MIN, INT32_MAX, INT64_MIN, INT64_MAX
	};
	char text[65], wanted[65];

	for (size_t i = 0; i < DVG_COUNT(values); i++) {
		sprintf(wanted, "%" PRId64, values[i]);
		CU_ASSERT_STRING_EQUAL(devg_qnx_lltoa(values[i], text, 10), wanted);
		sprintf(wanted, "%" PRIo64, (uint64_t)values[i]);
		CU_ASSERT_STRING_EQUAL(devg_qnx_lltoa(values[i], text, 8), wanted);
		sprintf(wanted, "%d", (int)values[i]);
		CU_ASSERT_STRING_EQUAL(devg_qnx_itoa((int)values[i], text, 10), wanted);
		sprintf(wanted, "%x", (unsigned)values[i]);
		CU_ASSERT_STRING_EQUAL(devg_qnx_itoa((int)values[i], text, 16), wanted);
	}
	CU_ASSERT_STRING_EQUAL(devg_qnx_utoa(71, text, 36), "1z");
	CU_ASSERT_STRING_EQUAL(devg_qnx_utoa(71, text, 1), "");
}

static void bounded_copies_give_the_length_that_they_wanted(void)
{
	char text[8] = "xxxxxxx";

	CU_ASSERT(devg_qnx_strlcpy(text, "abc", 0) == 3 && *text == 'x');
	CU_ASSERT(devg_qnx_strlcat(text, "abc", 4) == 7 && strcmp(text, "xxxxxxx") == 0);
	CU_ASSERT(devg_qnx_strlcpy(text, "@Az[", 4) == 4 && strcmp(text, "@Az") == 0);
	CU_ASSERT(devg_qnx_strlcat(text, "Z{cd", 6) == 7 && text[6] == 'x');
	CU_ASSERT_STRING_EQUAL(devg_qnx_strlwr(text), "@azz{");
	CU_ASSERT_STRING_EQUAL(devg_qnx_strupr(text), "@AZZ{");
}

static void atomics_work_on_bits(void)
{
	volatile unsigned word = 0x0c;

	atomic_set(&word, 0x05);
	atomic_clr(&word, 0x08);
	atomic_toggle(&word, 0x11);
	atomic_sub(&word, 1);
	CHECK_EQUAL(word, 0x13);
}

static void mmap_gives_physical_memory_that_either_call_releases(void)
{
	const int prot = PROT_READ | PROT_WRITE | PROT_NOCACHE;
	int64_t address;

	open_device();
	uint8_t *const memory =
		__wrap_mmap(NULL, 9000, prot, MAP_ANON | MAP_PHYS | MAP_PRIVATE, NOFD, 0);

	CU_ASSERT_FATAL(mem_offset64(memory, NOFD, 9000, &address, NULL) == 0);
	CU_ASSERT(address == (int64_t)disp_phys_addr(memory) && address < INT64_C(1) << 32);
	memory[8000] = 42;
	uint8_t *const view = __wrap_mmap64(NULL, 16, prot, MAP_PHYS, NOFD, address + 8000);

	CU_ASSERT(view != MAP_FAILED && *view == 42);
	disp_munmap_device_memory(view, 16);
	CHECK_EQUAL(munmap_device_memory(memory, 9000), 0);
	CHECK_EQUAL(disp_phys_addr(memory), DISP_PADDR_INVALID);
	CU_ASSERT_PTR_EQUAL(mmap_device_memory(NULL, 16, prot, 0, 0x4000), MAP_FAILED);
	CHECK_LOGGED("nothing at 0x4000");
	CHECK_EQUAL(mmap_device_io(16, 0x50000), MAP_DEVICE_FAILED);
	CHECK_LOGGED("nothing at 0x50000");
	CU_ASSERT(__wrap_munmap(edid, sizeof(edid)) == 0 &&
		  __wrap_disp_phys_addr(edid) == DISP_PADDR_INVALID);
	CHECK_LOGGED("no physical address");
}

static int send_bytes(int fd, uint32_t address, const char *bytes, uint32_t length, uint32_t stop)
{
	i2c_send_t header = { { address, I2C_ADDRFMT_7BIT }, length, stop };
	const iov_t parts[] = { { &header, sizeof(header) }, { (void *)bytes, length } };

	return devctlv(fd, DCMD_I2C_SEND, 2, 0, parts, NULL, NULL);
}

struct exchange {
	i2c_sendrecv_t header;
	uint8_t data[256];
};

static int read_from(int fd, uint32_t address, uint8_t first, uint32_t length,
		     struct exchange *exchange)
{
	*exchange = (struct exchange){ { { address, I2C_ADDRFMT_7BIT }, 1, length, 1 }, { first } };
	return devctl(fd, DCMD_I2C_SENDRECV, exchange, sizeof(*exchange), NULL);
}

static void the_monitor_answers_with_segments(void)
{
	struct exchange reply;
	struct {
		i2c_recv_t header;
		uint8_t data[8];
	} plain = { { { 0x50, I2C_ADDRFMT_7BIT }, 8, 1 }, { 0 } };
	int count;

	open_device();
	const int fd = __wrap_open("/dev/i2c0", O_RDWR);

	CHECK_EQUAL(send_bytes(fd, 0x30, "\1", 1, 0), EOK);
	CU_ASSERT(read_from(fd, 0x50, 0, 256, &reply) == EOK &&
		  !memcmp(reply.data, edid + 256, 256));
	CU_ASSERT(read_from(fd, 0x50, 0, 256, &reply) == EOK && !memcmp(reply.data, edid, 256));
	CHECK_EQUAL(send_bytes(fd, 0x50, "\x90", 1, 0), EOK);
	CHECK_EQUAL(devctl(fd, DCMD_I2C_RECV, &plain, sizeof(plain), &count), EOK);
	CU_ASSERT(count == 8 && memcmp(plain.data, edid + 0x90, 8) == 0);
	CHECK_EQUAL(read_from(fd, 0x50, 0, 257, &reply), EINVAL);
	CHECK_EQUAL(devctl(fd, 0x1234, NULL, 0, NULL), ENOTTY);
	CHECK_LOGGED("devctl command 0x1234");
	CHECK_EQUAL(__wrap_close(fd), 0);
	CHECK_EQUAL(read_from(fd, 0x50, 0, 1, &reply), EBADF);
}

static void other_addresses_are_registers_that_can_be_preset(void)
{
	struct exchange reply;

	open_device();
	setenv("DEVG_QNX_I2C", "0x39:0x1b=0xb0,76=absent", 1);
	int fd = __wrap_open("/dev/i2c1", O_RDWR);

	CHECK_EQUAL(send_bytes(fd, 0x39, "\x1a\1\2\3", 4, 1), EOK);
	__wrap_close(fd);
	fd = __wrap_open("/dev/i2c1", O_RDWR);
	CU_ASSERT(read_from(fd, 0x39, 0x1a, 4, &reply) == EOK &&
		  !memcmp(reply.data, "\1\xb0\3", 4));
	struct {
		i2c_recv_t header;
		uint8_t data[1];
	} named = { { { 0x39, I2C_ADDRFMT_7BIT }, 1, 0 }, { 0x1b } };

	CU_ASSERT(devctl(fd, DCMD_I2C_RECV, &named, sizeof(named), NULL) == EOK &&
		  named.data[0] == 0xb0);
	CHECK_EQUAL(send_bytes(fd, 0x39, "\x1c", 1, 0), EOK);
	CU_ASSERT(devctl(fd, DCMD_I2C_RECV, &named, sizeof(named), NULL) == EOK &&
		  named.data[0] == 3);
	CHECK_EQUAL(read_from(fd, 0x39, 0x77, 1, &reply), EOK);
	CHECK_LOGGED("0x39:0x77 reads 0");
	CHECK_EQUAL(send_bytes(fd, 76, "", 1, 1), EIO);
	__wrap_close(fd);
	setenv("DEVG_QNX_I2C", "0x39:1=2,0x39:0x100=1", 1);
	CHECK_ERRNO(__wrap_open("/dev/i2c2", O_RDWR), EINVAL);
	CHECK_LOGGED("'0x39:0x100=1' is neither");
	unsetenv("DEVG_QNX_I2C");
}

static void any_request_stays_within_its_buffer(void)
{
	static const int commands[] = { DCMD_I2C_SEND, DCMD_I2C_RECV, DCMD_I2C_SENDRECV };
	uint64_t seed = 5;
	int accepted = 0;

	open_device();
	const int fd = __wrap_open("/dev/i2c3", O_RDWR);

	for (int round = 0; round < 3000; round++) {
		uint32_t words[32], guard[32];
		const size_t bytes = test_random(&seed) % 64;

		for (size_t i = 0; i < 32; i++)
			guard[i] = words[i] = test_random(&seed) >> (round % 16 ? 25 + i % 3 : 0);
		accepted += devctl(fd, commands[round % 3], words, bytes, NULL) == EOK;
		CU_ASSERT(!memcmp((char *)words + bytes, (char *)guard + bytes,
				  sizeof(words) - bytes));
	}
	CU_ASSERT(accepted > 300 && accepted < 2700);
	__wrap_close(fd);
}

static void options_may_be_text_and_other_devices_are_refused(void)
{
	char line[32];

	open_device();
	FILE *const file = __wrap_fopen("xres=1,yres=2", "r");

	CU_ASSERT_FATAL(file && fgets(line, sizeof(line), file));
	CU_ASSERT_STRING_EQUAL(line, "xres=1,yres=2\n");
	fclose(file);
	CU_ASSERT(!__wrap_fopen("no-such.conf", "r") && errno == ENOENT);
	CU_ASSERT(!__wrap_fopen(NULL, "r") && errno == EFAULT);
	/* Linux has this one, and it is harmless should the refusal ever fail. */
	CHECK_ERRNO(__wrap_open("/dev/full", O_RDONLY), ENOENT);
	CHECK_LOGGED("/dev/full is not provided");
	CU_ASSERT(__wrap_close(STDOUT_FILENO) == 0 && fcntl(STDOUT_FILENO, F_GETFD) >= 0);
}

static void dlopen_takes_mode_0_and_names_what_it_lacks(void)
{
	open_device();
	CU_ASSERT_PTR_NOT_NULL(__wrap_dlopen(NULL, 0));
	CU_ASSERT(!__wrap_dlopen("libno-such-vg.so", 0) && dlerror());
	CHECK_LOGGED("libno-such-vg.so");
}

static void slogf_reaches_the_log_of_the_device(void)
{
	open_device();
	slogf(_SLOGC_GRAPHICS, _SLOG_INFO, "%.1f MHz\n", 25.2);
	CU_ASSERT_STRING_EQUAL(logged, "2 25.2 MHz");
	disp_printf(NULL, "%.1f MHz, %d lines\n", 25.2, 525);
	CU_ASSERT_STRING_EQUAL(logged, "2 25.2 MHz, 525 lines");
	slogf(_SLOGC_GRAPHICS, _SLOG_ERROR, "bad");
	CU_ASSERT_STRING_EQUAL(logged, "1 bad");
}

TEST_MAIN(TEST(pulses_come_by_priority_and_then_in_order), TEST(a_timeout_bounds_one_receive_only),
	  TEST(a_timeout_may_be_a_time_of_day),
	  TEST(a_real_time_thread_starts_and_can_be_cancelled_in_a_receive),
	  TEST(a_handler_sends_what_it_returns_and_is_locked_out),
	  TEST(an_attached_event_masks_its_line), TEST(a_forgotten_handler_ends_with_its_device),
	  TEST(the_channel_for_interrupts_ends_with_its_thread),
	  TEST(numbers_are_written_as_printf_would),
	  TEST(bounded_copies_give_the_length_that_they_wanted), TEST(atomics_work_on_bits),
	  TEST(mmap_gives_physical_memory_that_either_call_releases),
	  TEST(the_monitor_answers_with_segments),
	  TEST(other_addresses_are_registers_that_can_be_preset),
	  TEST(any_request_stays_within_its_buffer),
	  TEST(options_may_be_text_and_other_devices_are_refused),
	  TEST(dlopen_takes_mode_0_and_names_what_it_lacks),
	  TEST(slogf_reaches_the_log_of_the_device))
