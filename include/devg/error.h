/* SPDX-License-Identifier: MIT */
/*
 * The one error convention of devgkit. A call that can fail returns DEVG_OK or a negative status,
 * and a failure leaves a message that names the cause in the calling thread.
 */
#ifndef DEVG_ERROR_H
#define DEVG_ERROR_H

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define DEVG_PRINTF(text, first) __attribute__((format(printf, text, first)))
#else
#define DEVG_PRINTF(text, first)
#endif

typedef enum devg_status {
	DEVG_OK = 0,
	DEVG_ERR_INVALID = -1,	   /* a bad argument, or a call out of order */
	DEVG_ERR_NO_MEMORY = -2,   /* system or video memory ran out */
	DEVG_ERR_NOT_FOUND = -3,   /* no such device, module, mode or monitor */
	DEVG_ERR_UNSUPPORTED = -4, /* well formed, but beyond this chip, host or build */
	DEVG_ERR_DRIVER = -5,	   /* the module failed or broke the driver interface */
	DEVG_ERR_IO = -6,	   /* the bus or the emulator failed */
	DEVG_ERR_TIMEOUT = -7,
	DEVG_ERR_BUSY = -8,		/* someone else holds the device */
	DEVG_ERR_PERMISSION = -9,	/* the process lacks a privilege */
	DEVG_ERR_NO_ACK = -10,		/* nothing acknowledged an I2C address or byte */
	DEVG_ERR_BAD_DATA = -11,	/* a monitor, ROM or file gave bytes that cannot be used */
	DEVG_ERR_RESERVED = -0x7fffffff /* keeps the type 32 bits wide on every ABI */
} devg_status;

/*
 * The calling thread's last failure; never NULL. The thread's next call into the library may change
 * it, unless that call only closes or destroys something.
 */
const char *devg_error_message(void);

/*
 * Records a failure and returns `status`, for modules and front ends that share the convention.
 * The format knows %s %c %d %u %x %X %p %%, the flags 0 and -, widths, %.*s, and the lengths l, ll
 * and z. An argument may be devg_error_message() itself, which adds context to a failure.
 */
devg_status devg_error_set(devg_status status, const char *format, ...) DEVG_PRINTF(2, 3);

#ifdef __cplusplus
}
#endif

#endif
