# SPDX-License-Identifier: MIT
# Sourced after lib.sh by tests that need a Linux machine of their own: Debian's kernel in QEMU, with
# busybox and the installed devgkit. A test fills the folder root/, boots, and then runs commands:
#
#     guest_prepare bochs          # kernel modules to have at hand
#     guest_boot -device VGA,id=card
#     guest 0 'modprobe bochs'     # the status that is expected; the output is in the file out
#     guest_shows picture.png card

guest_patience_s=${DEVG_GUEST_TIMEOUT:-300}
guest_haste='mitigations=off cryptomgr.notests'
PATH=$PATH:/usr/sbin:/sbin

guest_find_kernel() {
	local cache=${XDG_CACHE_HOME:-$HOME/.cache}/devgkit/guest-kernel image
	for guest_kernel_root in "${DEVG_GUEST_KERNEL:-$cache}" /; do
		for image in "$guest_kernel_root"/boot/vmlinuz-*[0-9]-amd64; do
			guest_kernel=$image
			[ ! -r "$image" ] || return 0
		done
	done
	skip "no Debian kernel for the guest; tests/guest/fetch-kernel gets one"
}

guest_add_module() {
	local version=${guest_kernel##*/vmlinuz-} verb path rest file
	modprobe -d "$guest_kernel_root" -S "$version" -C /dev/null --show-depends "$1" >modules
	while read -r verb path rest; do
		[ "$verb" = insmod ] || continue
		file=root/lib/modules/$version/$(basename "$path" .xz)
		mkdir -p "${file%/*}"
		case $path in
		*.xz) busybox xzcat "$path" ;;
		*) cat "$path" ;;
		esac >"$file"
	done <modules
	depmod -b root "$version" 2>/dev/null
}

# guest_add_libraries FILE...: copies in the system's libraries that those programs need.
guest_add_libraries() {
	local library
	for library in $(ldd "$@" 2>/dev/null | grep -o '[[:space:]]/[^ ]* (' | tr -d ' \t(' | sort -u); do
		[ -e "root$library" ] || install -D "$library" "root$library"
	done
}

guest_prepare() {
	local module programs libraries
	[ "$(uname -m)" = x86_64 ] || skip "the guest runs this build's programs, and is an x86-64"
	grep -q 'define HAVE_LIBPCI' "$top_builddir/config.h" || skip "this build has no libpci"
	need qemu-system-x86_64 busybox cpio modprobe setpriv convert
	guest_find_kernel
	mkdir -p root/{dev,etc,proc,sys,tmp}
	cp -a "$top_builddir/stage/." root
	install -D "$(command -v busybox)" root/bin/busybox
	guest_add_libraries root/bin/busybox $(find root -type f \( -name devgctl -o -name '*.so*' \))
	for module; do
		guest_add_module "$module"
	done
	programs=$(find root -type f -name devgctl -perm -u+x -printf %h)
	libraries=$(find root -name libdevg.so -printf %h)
	echo 'nobody:x:65534:65534::/:/bin/sh' >root/etc/passwd
	cat >root/init <<-END
		#!/bin/busybox sh
		/bin/busybox --install -s /bin
		export PATH=${programs#root}:/bin LD_LIBRARY_PATH=${libraries#root}
		mount -t proc proc /proc
		mount -t sysfs sysfs /sys
		mount -t devtmpfs dev /dev
		exec </dev/ttyS1 >/dev/ttyS1 2>&1
		stty raw -echo
		echo '@@ 0'
		while read -r line; do
			eval "\$line" </dev/null
			printf '\n@@ %d\n' \$?
		done
	END
	chmod +x root/init
}

# Copies the guest's output to the file out, up to the mark that ends a command and has its status.
guest_collect() {
	local line
	: >out
	while IFS= read -r -t "$guest_patience_s" -u "$guest_output" line; do
		if [[ $line == '@@ '* ]]; then
			guest_status=${line#@@ }
			return
		fi
		printf '%s\n' "$line" >>out
	done
	fail "the guest has stopped answering: $(tail out console.log qemu.log)"
}

guest_stop() {
	[ -n "${guest_pid:-}" ] || return 0
	kill "$guest_pid" 2>/dev/null || true
	wait "$guest_pid" || true
	exec {guest_input}>&- {guest_output}<&- {guest_monitor}>&-
	guest_pid=
}

# guest_boot QEMU-ARGUMENT...: the arguments add the display cards.
guest_boot() {
	guest_stop
	(cd root && find . | cpio --quiet -o -H newc -R 0:0) >initramfs
	rm -f input output monitor.in console.log
	mkfifo input output monitor.in
	: >monitor.out
	setpriv --pdeathsig KILL qemu-system-x86_64 -nodefaults -no-user-config -no-reboot \
		-accel tcg -m 512M -display none -kernel "$guest_kernel" -initrd initramfs \
		-append "console=ttyS0 quiet panic=-1 vt.global_cursor_default=0 $guest_haste" \
		-serial file:console.log -serial stdio -monitor pipe:monitor "$@" \
		<input >output 2>qemu.log &
	guest_pid=$!
	exec {guest_input}>input {guest_output}<output {guest_monitor}<>monitor.in
	guest_collect
}

# guest STATUS COMMAND: runs one line of shell in the guest.
guest() {
	echo "guest# $2"
	printf '%s\n' "$2" >&"$guest_input"
	guest_collect
	[ "$guest_status" = "$1" ] || fail "in the guest, $2 gave $guest_status, not $1: $(cat out)"
}

# guest_dump FILE.ppm ID: QEMU's dump of the card with that id.
guest_dump() {
	local deadline=$((SECONDS + guest_patience_s))
	rm -f dump.done
	# The monitor does one thing at a time, so the second file says that the first is whole.
	printf 'screendump %s %s\npmemsave 0 1 dump.done\n' "$1" "$2" >&"$guest_monitor"
	until [ -e dump.done ]; do
		[ $SECONDS -lt $deadline ] || fail "QEMU gives no dump: $(cat qemu.log)"
		sleep 0.05
	done
}

# guest_shows PICTURE ID: waits for the screen to be that picture, pixel for pixel. A failure
# shows what the guest has in /tmp/*.log.
guest_shows() {
	local deadline=$((SECONDS + guest_patience_s / 5))
	convert "$1" -strip -depth 8 wanted.ppm
	until guest_dump screen.ppm "$2" && cmp -s screen.ppm wanted.ppm; do
		if [ $SECONDS -ge $deadline ]; then
			cp screen.ppm "$top_builddir/guest-screen.ppm"
			guest 0 'cat /tmp/*.log; dmesg | tail -n 5'
			fail "the guest's screen, kept as guest-screen.ppm, is not $1: $(cat out)"
		fi
		sleep 0.2
	done
}
