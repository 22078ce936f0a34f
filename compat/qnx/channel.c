/* SPDX-License-Identifier: MIT */
/* Channels, connections, pulses and the timeout on receiving them. */
#include "compat/qnx/qnx.h"

#define QUEUE_PULSES 256
#define LONGEST_TIMEOUT_NS (INT64_MAX / 8) /* 36 years, so that its end fits a 32-bit time_t */

struct queued {
	struct _pulse pulse;
	int priority;
};

struct channel {
	struct channel *next;
	int id;
	size_t count;
	struct queued queue[QUEUE_PULSES]; /* most urgent first */
};

struct connection {
	struct connection *next;
	int id, chid;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_cond_t changed;
static struct channel *channels;
static struct connection *connections;
static int last_id; /* never given twice, so a stale id finds nothing */

static _Thread_local struct timeout {
	int states;
	uint64_t duration_ns;
} timeout;

static void start(void)
{
	pthread_condattr_t attributes;

	pthread_condattr_init(&attributes);
	pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
	pthread_cond_init(&changed, &attributes);
	pthread_condattr_destroy(&attributes);
}

static void enter(void)
{
	pthread_once(&once, start);
	pthread_mutex_lock(&lock);
}

static void leave(void *unused)
{
	(void)unused;
	pthread_mutex_unlock(&lock);
}

static struct channel **find_channel(int id)
{
	struct channel **link = &channels;

	while (*link && (*link)->id != id)
		link = &(*link)->next;
	return link;
}

static struct connection **find_connection(int id)
{
	struct connection **link = &connections;

	while (*link && (*link)->id != id)
		link = &(*link)->next;
	return link;
}

int ChannelCreate(unsigned flags)
{
	struct channel *const channel = calloc(1, sizeof(*channel));

	(void)flags;
	if (!channel)
		return dvg_qnx_fail(EAGAIN);
	enter();
	const int id = channel->id = ++last_id;

	channel->next = channels;
	channels = channel;
	leave(NULL);
	return id;
}

int ChannelDestroy(int chid)
{
	enter();
	struct channel **const link = find_channel(chid);
	struct channel *const channel = *link;

	if (channel)
		*link = channel->next;
	pthread_cond_broadcast(&changed);
	leave(NULL);
	if (!channel)
		return dvg_qnx_fail(EINVAL);
	free(channel);
	return 0;
}

int ConnectAttach(uint32_t node, pid_t pid, int chid, unsigned index, int flags)
{
	(void)index;
	(void)flags;
	if (node || (pid && pid != getpid())) {
		disp_log(NULL, DEVG_LOG_WARNING,
			 "ConnectAttach: there is no other process to reach");
		return dvg_qnx_fail(ESRCH);
	}
	struct connection *const connection = malloc(sizeof(*connection));
	int id = 0;

	if (!connection)
		return dvg_qnx_fail(EAGAIN);
	enter();
	if (*find_channel(chid)) {
		id = _NTO_SIDE_CHANNEL | ++last_id;
		*connection = (struct connection){ connections, id, chid };
		connections = connection;
	} else {
		free(connection);
	}
	leave(NULL);
	return id ? id : dvg_qnx_fail(ESRCH);
}

int ConnectDetach(int coid)
{
	enter();
	struct connection **const link = find_connection(coid);
	struct connection *const connection = *link;

	if (connection)
		*link = connection->next;
	leave(NULL);
	if (!connection)
		return dvg_qnx_fail(EINVAL);
	free(connection);
	return 0;
}

int dvg_qnx_post(int chid, int priority, int code, union sigval value)
{
	enter();
	struct channel *const channel = *find_channel(chid);
	const int error = !channel ? EBADF : channel->count == QUEUE_PULSES ? EAGAIN : 0;

	if (!error) {
		size_t place = channel->count++;

		for (; place && channel->queue[place - 1].priority < priority; place--)
			channel->queue[place] = channel->queue[place - 1];
		channel->queue[place] =
			(struct queued){ { .code = (int8_t)code, .value = value }, priority };
		pthread_cond_broadcast(&changed);
	}
	leave(NULL);
	return error ? dvg_qnx_fail(error) : 0;
}

int dvg_qnx_send_event(const struct sigevent *event)
{
	enter();
	const struct connection *const connection = *find_connection(event->sigev_coid);
	const int chid = connection ? connection->chid : 0;

	leave(NULL);
	return dvg_qnx_post(chid, event->sigev_priority, event->sigev_code, event->sigev_value);
}

int MsgSendPulse(int coid, int priority, int code, int value)
{
	struct sigevent event;

	SIGEV_PULSE_INIT(&event, coid, priority, code, 0);
	event.sigev_value.sival_int = value;
	return dvg_qnx_send_event(&event);
}

/* 0 if that time has passed. */
static uint64_t time_until_ns(clockid_t clock, uint64_t end_ns)
{
	struct timespec now = { 0 };

	clock_gettime(clock, &now);
	return end_ns - DVG_MIN(end_ns, timespec2nsec(&now));
}

int TimerTimeout(clockid_t clock, int states, const struct sigevent *notify, const uint64_t *nsecs,
		 uint64_t *left)
{
	const struct timeout before = timeout;
	uint64_t duration_ns = nsecs ? *nsecs : 0;

	(void)notify;
	if (states & TIMER_ABSTIME)
		duration_ns = time_until_ns(clock, duration_ns);
	timeout = (struct timeout){ states, DVG_MIN(duration_ns, LONGEST_TIMEOUT_NS) };
	if (left)
		*left = before.states ? before.duration_ns : 0;
	return before.states;
}

/* Gives an errno value. `end` is NULL to wait until a pulse comes or the channel goes. */
static int take(int chid, const struct timespec *end, struct _pulse *pulse)
{
	for (int error = 0;;) {
		struct channel *const channel = *find_channel(chid);

		if (!channel)
			return ESRCH;
		if (channel->count) {
			*pulse = channel->queue[0].pulse;
			memmove(channel->queue, channel->queue + 1,
				--channel->count * sizeof(channel->queue[0]));
			return 0;
		}
		if (error)
			return error;
		error = end ? pthread_cond_timedwait(&changed, &lock, end) :
			      pthread_cond_wait(&changed, &lock);
	}
}

int dvg_qnx_receive(int chid, int state, struct _pulse *pulse)
{
	struct timespec end;
	const struct timespec *volatile const limit = timeout.states & state ? &end : NULL;
	volatile int error; /* the clean-up handler may be built on setjmp() */

	nsec2timespec(&end, devg_host_time_ns() + timeout.duration_ns);
	timeout.states = 0;
	enter();
	/* Drivers stop their receiving threads by cancelling them. */
	pthread_cleanup_push(leave, NULL);
	error = take(chid, limit, pulse);
	pthread_cleanup_pop(1);
	return error ? dvg_qnx_fail(error) : 0;
}

int MsgReceivev(int chid, const struct iovec *iov, int parts, struct _msg_info *info)
{
	struct _pulse pulse;
	size_t done = 0;

	(void)info;
	if (dvg_qnx_receive(chid, _NTO_TIMEOUT_RECEIVE, &pulse))
		return -1;
	for (int i = 0; i < parts && done < sizeof(pulse); i++) {
		const size_t bytes = DVG_MIN(iov[i].iov_len, sizeof(pulse) - done);

		if (bytes)
			memcpy(iov[i].iov_base, (uint8_t *)&pulse + done, bytes);
		done += bytes;
	}
	return done == sizeof(pulse) ? 0 : dvg_qnx_fail(EFAULT);
}

int MsgReceive(int chid, void *message, int bytes, struct _msg_info *info)
{
	return MsgReceivev(chid, &(struct iovec){ message, (size_t)DVG_MAX(bytes, 0) }, 1, info);
}

/* Only pulses ever arrive. */
int MsgReceivePulsev(int chid, const struct iovec *iov, int parts, struct _msg_info *info)
{
	return MsgReceivev(chid, iov, parts, info);
}

int MsgReceivePulse(int chid, void *pulse, int bytes, struct _msg_info *info)
{
	return MsgReceive(chid, pulse, bytes, info);
}
