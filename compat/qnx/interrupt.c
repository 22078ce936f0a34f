/* SPDX-License-Identifier: MIT */
/*
 * Interrupts. Every handler runs under one lock, which is also what a driver takes when it disables
 * interrupts. Lines are level-triggered: one that is masked is ignored, and the host raises it
 * again for as long as the chip does.
 */
#include "compat/qnx/qnx.h"

struct attachment {
	struct attachment *next;
	int id, irq;
	const struct sigevent *(*handler)(void *, int); /* NULL to deliver `event` and mask */
	void *area;
	struct sigevent event;
	int wait_channel; /* of the thread that attached */
	int masks;
	int source; /* for disp_irq_attach(): `irq`, or a timer that stands in for it */
};

static pthread_mutex_t lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
static struct attachment *attachments;
static int last_id;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_key_t thread_end;
static bool has_thread_end;

static _Thread_local int wait_channel;
static _Thread_local bool disabled;

static void deliver(const struct attachment *attachment, const struct sigevent *event)
{
	if (event && event->sigev_notify == SIGEV_PULSE)
		dvg_qnx_send_event(event);
	else if (event && event->sigev_notify == SIGEV_INTR)
		dvg_qnx_post(attachment->wait_channel, 0, 0, event->sigev_value);
}

static void serve(void *argument)
{
	struct attachment *const attachment = argument;

	pthread_mutex_lock(&lock);
	if (!attachment->masks && attachment->handler) {
		deliver(attachment, attachment->handler(attachment->area, attachment->id));
	} else if (!attachment->masks) {
		attachment->masks++;
		deliver(attachment, &attachment->event);
	}
	pthread_mutex_unlock(&lock);
}

/*
 * Gives an errno value. Handlers of shared lines ask the chip, so calling one in vain is safe. The
 * timer is the device's, so it stops when that closes even if the driver never detaches.
 */
static int connect_line(struct attachment *attachment)
{
	attachment->source = attachment->irq;
	devg_status status = disp_irq_attach(NULL, attachment->source, serve, attachment);

	if (status == DEVG_ERR_UNSUPPORTED) {
		disp_log(
			NULL, DEVG_LOG_WARNING,
			"this device cannot raise interrupt %d, so its handler is called 60 times a second",
			attachment->irq);
		attachment->source = DISP_IRQ_TIMER(attachment->id);
		status = disp_irq_attach(NULL, attachment->source, serve, attachment);
	}
	if (status == DEVG_OK)
		return 0;
	disp_log(NULL, DEVG_LOG_WARNING, "InterruptAttach: %s", devg_error_message());
	return status == DEVG_ERR_BUSY ? EBUSY : status == DEVG_ERR_NO_MEMORY ? EAGAIN : EINVAL;
}

static struct attachment *take_attachment(int id)
{
	pthread_mutex_lock(&lock);
	struct attachment **link = &attachments;

	while (*link && (*link)->id != id)
		link = &(*link)->next;
	struct attachment *const attachment = *link;

	if (attachment)
		*link = attachment->next;
	pthread_mutex_unlock(&lock);
	return attachment;
}

static void destroy_wait_channel(void *channel)
{
	ChannelDestroy(*(int *)channel);
	*(int *)channel = 0;
}

static void watch_thread_ends(void)
{
	has_thread_end = pthread_key_create(&thread_end, destroy_wait_channel) == 0;
}

/* It lasts as long as the thread, which may still be waiting when its interrupt is detached. */
static bool make_wait_channel(void)
{
	pthread_once(&once, watch_thread_ends);
	if (wait_channel <= 0 && has_thread_end && !pthread_setspecific(thread_end, &wait_channel))
		wait_channel = ChannelCreate(0);
	return wait_channel > 0;
}

static int attach(const struct attachment *wanted)
{
	if (wanted->irq < 0)
		return dvg_qnx_fail(EINVAL);
	struct attachment *const attachment =
		make_wait_channel() ? malloc(sizeof(*attachment)) : NULL;

	if (!attachment)
		return dvg_qnx_fail(EAGAIN);
	*attachment = *wanted;
	attachment->wait_channel = wait_channel;
	pthread_mutex_lock(&lock);
	const int id = attachment->id = ++last_id;

	attachment->next = attachments;
	attachments = attachment;
	pthread_mutex_unlock(&lock);
	/* Not under the lock: the host may hold one of its own around another handler. */
	const int error = connect_line(attachment);

	if (!error)
		return id;
	free(take_attachment(id));
	return dvg_qnx_fail(error);
}

int InterruptAttach(int irq, const struct sigevent *(*handler)(void *, int), const void *area,
		    int size, unsigned flags)
{
	(void)size;
	(void)flags;
	if (!handler)
		return dvg_qnx_fail(EFAULT);
	return attach(&(struct attachment){ .irq = irq, .handler = handler, .area = (void *)area });
}

int InterruptAttachEvent(int irq, const struct sigevent *event, unsigned flags)
{
	(void)flags;
	if (event && (event->sigev_notify == SIGEV_PULSE || event->sigev_notify == SIGEV_INTR))
		return attach(&(struct attachment){ .irq = irq, .event = *event });
	disp_log(NULL, DEVG_LOG_WARNING,
		 "InterruptAttachEvent takes SIGEV_PULSE and SIGEV_INTR only");
	return dvg_qnx_fail(EINVAL);
}

int InterruptDetach(int id)
{
	struct attachment *const attachment = take_attachment(id);

	if (!attachment)
		return dvg_qnx_fail(EINVAL);
	disp_irq_detach(NULL, attachment->source);
	free(attachment);
	return 0;
}

/* Gives the new count. An id of -1 means any attachment to the line. */
static int change_mask(int irq, int id, int step)
{
	int masks = -1;

	pthread_mutex_lock(&lock);
	for (struct attachment *at = attachments; at; at = at->next)
		if (at->irq == irq && (id == -1 || at->id == id))
			masks = at->masks = DVG_MAX(at->masks + step, 0);
	pthread_mutex_unlock(&lock);
	return masks < 0 ? dvg_qnx_fail(EINVAL) : masks;
}

int InterruptMask(int irq, int id)
{
	return change_mask(irq, id, 1);
}

int InterruptUnmask(int irq, int id)
{
	return change_mask(irq, id, -1);
}

int InterruptWait(int flags, const uint64_t *reserved)
{
	struct _pulse pulse;

	(void)flags;
	(void)reserved;
	return dvg_qnx_receive(wait_channel, _NTO_TIMEOUT_INTR, &pulse);
}

void InterruptLock(intrspin_t *spin)
{
	pthread_mutex_lock(&lock);
	spin->value = 1;
}

void InterruptUnlock(intrspin_t *spin)
{
	spin->value = 0;
	pthread_mutex_unlock(&lock);
}

/* Unlike the pair above, these do not nest. */
void InterruptDisable(void)
{
	if (!disabled)
		pthread_mutex_lock(&lock);
	disabled = true;
}

void InterruptEnable(void)
{
	if (disabled)
		pthread_mutex_unlock(&lock);
	disabled = false;
}
