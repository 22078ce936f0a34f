/* SPDX-License-Identifier: MIT */
/*
 * The Raspberry Pi example with two more habits of QNX drivers: it waits for the retrace by
 * interrupt and pulse, and reads the monitor through /dev/i2c2 to choose its size. QEMU's frame
 * buffer raises no interrupt, so a channel of the system timer marks the frames.
 */
#include "raspi.h"

#include <atomic.h>
#include <fcntl.h>
#include <graphics/extra/devctl.h>
#include <hw/i2c.h>
#include <sys/neutrino.h>

#define TIMER_OFFSET 0x3000
#define TIMER_BYTES 0x1c
#define TIMER_STATUS 0x00
#define TIMER_NOW 0x04
#define TIMER_COMPARE_1 0x10
#define STATUS_MATCH_1 0x2
#define TIMER_IRQ 1
#define FRAME_US 16667

#define RETRACE_PULSE 0x5a

#define EDID_ADDRESS 0x50
#define SEGMENT_ADDRESS 0x30
#define BLOCK_BYTES 128
#define EXTENSION_COUNT 126
#define FIRST_TIMING 54

static struct {
	void *timer;
	int chid, coid, iid;
	struct sigevent event;
	volatile unsigned wanted;
} retrace;

static int read_block(int fd, uint8_t block, uint8_t *data)
{
	uint8_t segment = block / 2, offset = block % 2 * BLOCK_BYTES;
	i2c_send_t select = { { SEGMENT_ADDRESS, I2C_ADDRFMT_7BIT }, 1, 0 };
	i2c_sendrecv_t header = { { EDID_ADDRESS, I2C_ADDRFMT_7BIT }, 1, BLOCK_BYTES, 1 };
	iov_t send[2], reply[2];

	SETIOV(&send[0], &select, sizeof(select));
	SETIOV(&send[1], &segment, 1);
	if (segment && devctlv(fd, DCMD_I2C_SEND, 2, 0, send, NULL, NULL) != EOK)
		return -1;
	SETIOV(&send[0], &header, sizeof(header));
	SETIOV(&send[1], &offset, 1);
	SETIOV(&reply[0], &header, sizeof(header));
	SETIOV(&reply[1], data, BLOCK_BYTES);
	return devctlv(fd, DCMD_I2C_SENDRECV, 2, 2, send, reply, NULL) == EOK ? 0 : -1;
}

/* Gives the number of bytes read. */
static int read_edid(uint8_t *edid, int room)
{
	uint32_t speed = I2C_SPEED_STANDARD;
	const int fd = open("/dev/i2c2", O_RDWR);
	int blocks = 0;

	if (fd == -1)
		return 0;
	if (devctl(fd, DCMD_I2C_SET_BUS_SPEED, &speed, sizeof(speed), NULL) == EOK)
		while ((blocks + 1) * BLOCK_BYTES <= room &&
		       (!blocks || blocks <= edid[EXTENSION_COUNT]) &&
		       read_block(fd, (uint8_t)blocks, edid + blocks * BLOCK_BYTES) == 0)
			blocks++;
	close(fd);
	return blocks * BLOCK_BYTES;
}

/* The timer matches on equality, so a time that has already passed would stop the frames. */
static void start_frame(void)
{
	uint32_t end;

	do {
		end = RASPI_REG(retrace.timer, TIMER_NOW) + FRAME_US;
		RASPI_REG(retrace.timer, TIMER_COMPARE_1) = end;
	} while ((int32_t)(end - RASPI_REG(retrace.timer, TIMER_NOW)) <= 0);
}

static const struct sigevent *retrace_isr(void *area, int id)
{
	raspi_context_t *const raspi = area;

	if (!(RASPI_REG(retrace.timer, TIMER_STATUS) & STATUS_MATCH_1))
		return NULL;
	RASPI_REG(retrace.timer, TIMER_STATUS) = STATUS_MATCH_1;
	start_frame();
	atomic_add(&raspi->vsync_counter, 1);
	return atomic_clr_value(&retrace.wanted, 1) ? &retrace.event : NULL;
}

static int retrace_wait_vsync(disp_adapter_t *adapter, int dispno)
{
	const uint64_t timeout = 2000000000;
	struct _pulse pulse;
	iov_t iov;

	if (dispno != 0)
		return -1;
	SETIOV(&iov, &pulse, sizeof(pulse));
	atomic_set(&retrace.wanted, 1);
	adapter->callback(adapter->callback_handle, DISP_CALLBACK_UNLOCK, NULL);
	TimerTimeout(CLOCK_REALTIME, _NTO_TIMEOUT_RECEIVE, NULL, &timeout, NULL);
	if (MsgReceivev(retrace.chid, &iov, 1, NULL) == -1)
		disp_perror(adapter, "MsgReceivev");
	else
		slogf(_SLOGC_GRAPHICS, _SLOG_DEBUG1, "retrace: pulse 0x%x", pulse.code);
	adapter->callback(adapter->callback_handle, DISP_CALLBACK_LOCK, NULL);
	return 0;
}

static void retrace_fini(disp_adapter_t *adapter)
{
	InterruptDetach(retrace.iid);
	ConnectDetach(retrace.coid);
	ChannelDestroy(retrace.chid);
	munmap(retrace.timer, TIMER_BYTES);
	raspi_fini(adapter);
}

static int retrace_init(disp_adapter_t *adapter, char *optstring)
{
	uint8_t edid[BLOCK_BYTES];
	const uint8_t *const timing = edid + FIRST_TIMING;

	if (ThreadCtl(_NTO_TCTL_IO, NULL) == -1 || raspi_init(adapter, optstring) == -1)
		return -1;
	raspi_context_t *const raspi = adapter->ms_ctx;

	if (read_edid(edid, sizeof(edid))) {
		raspi->xres = timing[2] | (timing[4] & 0xf0u) << 4;
		raspi->yres = timing[5] | (timing[7] & 0xf0u) << 4;
	}
	retrace.timer = mmap64(NULL, TIMER_BYTES, PROT_READ | PROT_WRITE | PROT_NOCACHE, MAP_PHYS,
			       NOFD, raspi->peripheral_base + TIMER_OFFSET);
	retrace.chid = ChannelCreate(_NTO_CHF_DISCONNECT | _NTO_CHF_UNBLOCK);
	retrace.coid = ConnectAttach(0, 0, retrace.chid, _NTO_SIDE_CHANNEL, 0);
	SIGEV_PULSE_INIT(&retrace.event, retrace.coid, adapter->pulseprio, RETRACE_PULSE, 0);
	retrace.iid = retrace.timer == MAP_FAILED || retrace.coid == -1 ?
			      -1 :
			      InterruptAttach(_NTO_INTR_CLASS_EXTERNAL | TIMER_IRQ, retrace_isr,
					      raspi, sizeof(*raspi), _NTO_INTR_FLAGS_TRK_MSK);
	if (retrace.iid == -1) {
		retrace_fini(adapter);
		return -1;
	}
	start_frame();
	return 1;
}

static int retrace_devctl(disp_adapter_t *adapter, int dispno, disp_mode_devctl_t command, void *in,
			  int in_bytes, void *out, int *out_bytes)
{
	if (dispno != 0 || (int)command != DEVCTL_DDC)
		return -1;
	*out_bytes = read_edid(out, *out_bytes);
	return *out_bytes ? 0 : -1;
}

int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, init, retrace_init, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, fini, retrace_fini, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, module_info, raspi_module_info, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modelist, raspi_get_modelist, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modeinfo, raspi_get_modeinfo, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_mode, raspi_set_mode, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_display_offset, raspi_set_display_offset,
		      tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, wait_vsync, retrace_wait_vsync, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, devctl, retrace_devctl, tabsize);
	return 0;
}
