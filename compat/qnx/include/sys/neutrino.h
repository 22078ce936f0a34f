/* SPDX-License-Identifier: MIT */
/* Kernel calls: channels that carry pulses within the process, timeouts and interrupts. */
#ifndef _DEVG_QNX_SYS_NEUTRINO_H
#define _DEVG_QNX_SYS_NEUTRINO_H

#include <sched.h>
#include <sys/siginfo.h>
#include <time.h>

__BEGIN_DECLS

#define _NTO_CHF_FIXED_PRIORITY 0x1
#define _NTO_CHF_UNBLOCK 0x2
#define _NTO_CHF_DISCONNECT 0x8
#define _NTO_COF_CLOEXEC 0x1
#define _NTO_SIDE_CHANNEL 0x40000000

#define _NTO_INTR_CLASS_EXTERNAL 0
#define _NTO_INTR_FLAGS_END 0x1
#define _NTO_INTR_FLAGS_PROCESS 0x4
#define _NTO_INTR_FLAGS_TRK_MSK 0x8

#define _NTO_TIMEOUT_RECEIVE 0x20
#define _NTO_TIMEOUT_INTR 0x800

#define _NTO_TCTL_IO 1

#define _PULSE_CODE_MINAVAIL 0
#define _PULSE_CODE_MAXAVAIL 127
#define _PULSE_CODE_UNBLOCK (-32)
#define _PULSE_CODE_DISCONNECT (-33)

struct _pulse {
	uint16_t type, subtype;
	int8_t code;
	uint8_t zero[3];
	union sigval value;
	int32_t scoid;
};

struct _msg_info; /* a pulse has none */

typedef struct intrspin {
	volatile unsigned value;
} intrspin_t;

/* Ids are never 0. Failure is -1 with errno. */
int ChannelCreate(unsigned flags);
int ChannelDestroy(int chid);
int ConnectAttach(uint32_t node, pid_t pid, int chid, unsigned index, int flags);
int ConnectDetach(int coid);

int MsgSendPulse(int coid, int priority, int code, int value);
int MsgReceive(int chid, void *message, int bytes, struct _msg_info *info);
int MsgReceivev(int chid, const struct iovec *iov, int parts, struct _msg_info *info);
int MsgReceivePulse(int chid, void *pulse, int bytes, struct _msg_info *info);
int MsgReceivePulsev(int chid, const struct iovec *iov, int parts, struct _msg_info *info);

/* Bounds the thread's next receive or InterruptWait(). With NULL for `nsecs` that only polls. */
int TimerTimeout(clockid_t clock, int states, const struct sigevent *notify, const uint64_t *nsecs,
		 uint64_t *left);

/* Handlers run on a thread, one at a time. */
int InterruptAttach(int irq, const struct sigevent *(*handler)(void *, int), const void *area,
		    int size, unsigned flags);
int InterruptAttachEvent(int irq, const struct sigevent *event, unsigned flags);
int InterruptDetach(int id);
int InterruptMask(int irq, int id);
int InterruptUnmask(int irq, int id);
int InterruptWait(int flags, const uint64_t *reserved);

/* Both pairs keep every handler from running. */
void InterruptLock(intrspin_t *lock);
void InterruptUnlock(intrspin_t *lock);
void InterruptDisable(void);
void InterruptEnable(void);

int ThreadCtl(int command, void *data);
uint64_t ClockCycles(void); /* one a nanosecond */

__END_DECLS

#endif
