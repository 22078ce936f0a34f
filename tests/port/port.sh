# devgctl port on trees such as board support packages have.
. "${top_srcdir:-$(dirname "$0")/../..}/tests/support/lib.sh"
need make nm jq

# put FILE: writes standard input there, with Windows line ends.
put() {
	mkdir -p "$(dirname "$1")"
	sed 's/$/\r/' >"$1"
}

# says MODULE TEXT: the module loads, and its description is the text.
says() {
	expect 0 devgctl info --module "$1"
	grep -Fq -- ": $2" out || fail "no '$2' in: $(cat out)"
}

snapshot() {
	find "$1" -type f -print0 | sort -z | xargs -0 cksum
}

# driver FOLDER: a driver whose description is what describe() gives.
driver() {
	put "$1/mode.c" <<-'END'
		#include <display.h>
		char *describe(void);
		static int init(disp_adapter_t *adapter, char *options) { return 0; }
		static void fini(disp_adapter_t *adapter) {}
		static void info(disp_adapter_t *a, disp_module_info_t *i) { i->description = describe(); }
		static int list(disp_adapter_t *a, int d, unsigned short *modes, int index, int size)
		{ modes[0] = 16; modes[!index] = DISP_MODE_LISTEND; return 0; }
		static int mode(disp_adapter_t *a, int d, disp_mode_t m, disp_mode_info_t *i)
		{ i->xres = i->yres = 64; i->pixel_format = DISP_SURFACE_FORMAT_RGB565; return 0; }
		static int set() { return 0; }
		int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int size)
		{
		funcs->init = init; funcs->fini = fini; funcs->module_info = info;
		funcs->get_modelist = list; funcs->get_modeinfo = mode; funcs->set_mode = (void *)set;
		return 0; }
	END
}

# ---- A package as found: old C, headers and libraries elsewhere, and things that are no driver
bsp="My BSP (v1) #2"
devg=$bsp/src/hardware/devg
driver "$devg/board"
driver "$devg/other"
put "$devg/board/board.h" <<'END'
#include <x86/priv.h>
#include <arm/soc.h>
#include <arm/unused.h>
#include <_pack1.h>
struct packed { char c; int i; };
#include <_packpop.h>
#include <sys/slogcodes.h>
#define _SLOGC_GRAPHICS 8
int verbose;
#define REG(base) (*(volatile unsigned long *)(base))
#ifdef FOR_LIBRARY
#error flags of the library reached the driver
#endif
__SRCVERSION("$URL$")
END
put "$devg/board/a \$(touch hacked);'b%.c" <<'END'
#include "BOARD.H"
#include <hw/i2c.h>
inline twice(int n) { return 2 * n; }
void nothing(void) { return 0; }
char *describe(void)
{
	static char text[99];
	char minus = -1;
	unsigned low = (unsigned)text;
	sprintf(text, "%d %d %d %d %d %d %s", twice(SOC_ID), from_library(), min(in_subfolder(), 9),
		(int)sizeof(struct packed), minus, FROM_MAKEFILE, TEXT);
	/* delay(1) */
	if (verbose) close(open("/dev/i2c0", 0)), slogf(_SLOGC_GRAPHICS, _SLOG_INFO, "x");
#if 0
	InterruptAttach();
#endif
#ifdef TRACING
	TraceEvent(1);
#endif
	if (verbose) *(int *)mmap_device_memory(0, 4, PROT_NOCACHE, 0, 0) = 1;
	return text;
}
END
echo '#include "board.h"
int in_subfolder(void) { return 3; }' | put "$devg/board/sub/part.c"
echo 'not C at all' | put "$devg/board/sub/notes.c"
echo 'not C either' | put "$devg/board/dropped.c"
echo 'int main(void) { return tool_only(); }' | put "$devg/board/tool.c"
printf 'CCFLAGS += -DFROM_MAKEFILE=7\nifdef X\nCCFLAGS += -DSOC_ID=0\nendif\nEXCLUDE_OBJS = dropped.o\n' |
	put "$devg/board/pinfo.mk"
put "$devg/lib/helper/helper.c" <<'END'
#include <linux/types.h>
int from_library(void) { return (tree_type)(FOR_LIBRARY); }
int unused(void) { return absent(); }
END
echo "CCFLAGS += '-DFOR_LIBRARY=sizeof\"\\\\;\"+39'" | put "$devg/lib/helper/common.mk"
# The host has a header of this name too.
echo 'typedef int tree_type;' | put "$devg/private/arm/linux/types.h"
put "$devg/common.mk" <<'END'
EXTRA_INCVPATH += $(INSTALL_ROOT_nto)/usr/include $(PROJECT_ROOT)/public/graphics \
	$(PROJECT_ROOT)/private/$(CPU)
END
echo '#error the copy of a QNX header was used' | put "$devg/public/graphics/display.h"
echo '#define SOC_ID 11' | put "$bsp/src/hardware/startup/lib/public/arm/soc.h"

text='a$b #c `d` '\''e\\'
options=(-I "$devg/public/graphics" -D "TEXT=\"$text\"")
snapshot "$bsp" >before
expect 0 devgctl port "$devg/board" -o "out dir" "${options[@]}"
cp out report
snapshot "$bsp" | cmp - before
[ -z "$(find . -name hacked)" ] || fail "a file name was run"
says "out dir/devg-board.so" "22 42 3 5 255 7 ${text%\\}"

holds report '^  tool.c: left out: it is a program'
holds report '^  \.\./common.mk:1: headers are sought in \.\./private/arm$'
holds report 'b%.c:20: PROT_NOCACHE, mmap_device_memory$'
holds report '^  build.log has 1 warning about files in other folders'
holds report '^  pinfo.mk:3: ignored: -DSOC_ID=0 '
holds report '^  sub/part.c: built too, for in_subfolder'
holds report '^  board.h:3: arm/unused.h is not provided'
holds report "^    a .*b%.c:13: slogf$"
holds report "^    a .*b%.c:13: /dev/i2c0$"
holds report '^    board.h:10: pointer to volatile'
! grep -E 'delay|InterruptAttach|TraceEvent' report || fail "a comment or dead code was reported"
if [ "$(getconf LONG_BIT)" = 64 ]; then
	holds report '^  board.h:10: long has 64 bits'
	holds report "^  a .*b%.c:9: cast .*pointer.* integer|^  a .*b%.c:9: cast to smaller"
fi
sed -n '/beyond standard UDI/,$p' report >needs
holds report "module 'out dir/devg-board.so'$"
holds needs "b%.c:10: sprintf$"
holds needs "b%.c:13: open$"
nm -D "out dir/udi_board.so" >symbols
holds symbols ' udi_init_info$'
holds "out dir/udiprops.txt" '^module udi_board$'

# ---- The Makefile works by itself, follows headers, and is never lost once edited
make -sqC "out dir" || fail "nothing should be left to make"
sed -i 's/11/12/' "$bsp/src/hardware/startup/lib/public/arm/soc.h"
make -sC "out dir" 2>/dev/null
says "out dir/devg-board.so" "24 42"
sed -i '1i # mine' "out dir/Makefile"
expect 1 devgctl port "$devg/board" -o "out dir" "${options[@]}"
holds err 'Makefile is your own or was edited'
holds "out dir/Makefile" '^# mine'

# A library file that will not compile is left out again, and the driver built without it.
printf '#include <arm/soc.h>\nchar *describe(void) { return NOWHERE; }\n' | put "$devg/lib/broken.c"
echo 'int sound(void) { return 0; }' | put "$devg/lib/ken.c"
sed -i 's/char \*options) { return 0/char *options) { return sound()/' "$devg/other/mode.c"
expect 3 devgctl port "$devg/other" -o other
holds out 'broken.c: left out: it defines describe, but does not compile'
holds out 'ken.c: built too, for sound$'
holds out 'mode.c:5: describe is not provided: a call is logged'
[ -e other/udi_other.so ]
! grep -E 'soc.h|idirafter|NOWHERE' out err other/Makefile || fail "the trial left traces"

expect 1 devgctl port "$bsp" -o unmade
holds err 'holds 2 drivers'
expect 1 devgctl port "$devg/lib" -o unmade
holds err 'no C file defines devg_get_modefuncs'
expect 1 devgctl port "$devg/other" -o "$devg/other/."
holds err 'OUTDIR is SRCDIR'
expect 1 devgctl port "$devg" -o "$devg/other" --exclude board
holds err 'no C file outside OUTDIR'
expect 1 devgctl port absent -o unmade
expect 2 devgctl port "$bsp"
expect 2 devgctl port "$bsp" -o unmade --name 'a;b'
expect 2 devgctl port "$bsp" -o unmade -D $'A=1\nall:'
[ ! -e unmade ] || fail "a refused job left a folder"

# ---- A project with a common.mk of its own, shared sources and two variants
driver old/lcd
{
	printf '\xef\xbb\xbf'
	cat <<'END'
ifndef QCONFIG
QCONFIG=qconfig.mk
endif
iflags = none \

define UNUSED
CCFLAGS += -DSIZE=8
endef
CCFLAGS += -D SIZE=7 -DMAKER=\"acme\" '-DMODEL="a b"'
CCFLAGS_arm += -DWITH_NEON
EXTRA_INCVPATH += $(PROJECT_ROOT)/inc
EXTRA_SRCVPATH += ${PRODUCT_ROOT}/shared
END
} | put old/lcd/common.mk
echo '#include <arm/soc.h>' | put old/lcd/inc/lcd.h
for variant in a b; do
	echo "int board(void) { return '$variant'; }" | put old/lcd/nto/arm/dll.le.$variant/board.c
	echo "#define VARIANT '$variant'" | put old/lcd/nto/arm/dll.le.$variant/variant.h
done
put old/lcd/text.c <<'END'
#ifdef _WIN32
#include "..\sim\window.h"
#endif
#include <disputil.h>
#include <lcd.h>
#include "variant.h"
int board(void), (*hook)(void) = board;
char *describe(void)
{
	static char text[99];
	char *p = disp_mmap_device_memory(0x4000, 4, 0, 0);
	if (!p) sprintf(text, "%s %s %d %c%c", MAKER, MODEL, SIZE, VARIANT, hook());
	return p == MAP_FAILED ? "" : text;
}
#ifdef STANDALONE
int main(void) { return 0; }
#endif
END
echo 'int devg_get_miscfuncs(disp_adapter_t *a, disp_draw_miscfuncs_t *f, int n) { return 0; }' |
	put old/shared/misc.c
printf '#warning linked\nint linked = 1;\n' | put old/elsewhere.c
ln -s ../elsewhere.c old/lcd/linked.c
echo 'size=1' | put old/lcd/spare.conf
SOURCES=stray.c expect 0 devgctl port old/lcd -o lcd-out
holds out '^  common.mk:7: ignored: -DSIZE=8 '
holds out '^  common.mk:10: ignored: -DWITH_NEON '
holds out '^  common.mk:11: headers are sought in inc$'
holds out '^  \.\./shared/misc.c: built too, for devg_get_miscfuncs$'
holds out 'a/board.c: built too, for board; --exclude it to get nto/arm/dll.le.b/board.c$'
holds out 'a/variant.h; --exclude it to get nto/arm/dll.le.b/variant.h$'
holds out '^  linked.c:1: .*linked'
! grep 'it is a program' out || fail "a file that was built is said to be left out"
says lcd-out/devg-lcd.so "acme a b 7 aa"

# A second run, after the tree has moved, keeps what the user wrote and drops what it wrote itself.
mv old new
echo '#define MINE' >lcd-out/include/mine.h
echo 'size=2' >lcd-out/spare.conf
echo | put new/lcd/inc/lcd.h
expect 0 devgctl port new/lcd -o lcd-out --exclude nto/arm/dll.le.a --source new/lcd/linked.c
[ -e lcd-out/include/mine.h ]
[ ! -e lcd-out/include/arm/soc.h ] || fail "a stand-in outlived its run"
holds out 'spare.conf: not copied'
holds lcd-out/spare.conf '^size=2'
says lcd-out/devg-lcd.so "acme a b 7 bb"

# ---- What is not provided fails by name, file and line, and the last good module stays
driver small/src
echo 'char *describe(void) { return "first"; }' | put small/src/text.c
expect 0 devgctl port small -o small/out
put small/src/text.c <<'END'
char *describe(void)
{ return MsgSend(1) == -1 ? "refused" : ""; }
END
expect 1 devgctl port small -o small/out --json
holds err 'src/text.c:2: MsgSend is not provided'
jq -se 'any(.kind == "error" and .file == "src/text.c" and .line == 2)' out >/dev/null
says small/out/devg-small.so first
expect 3 devgctl port small -o small/out --allow-missing
says small/out/devg-small.so refused
holds err 'called MsgSend, which is not provided'

put small/src/text.c <<'END'
char *describe(void)
{ void *p = disp_mmap_device_memory(0x4000, 4, 0, 0); if (p == MAP_FAILED) return "unmapped"; }
END
expect 0 devgctl port small -o small/out
sed -n '/beyond standard UDI/,$p' out | grep -A1 'Registers reached by pointer' >needs
holds needs 'src/text.c:2: disp_mmap_device_memory$'
says small/out/devg-small.so unmapped

# QNX's string functions are supplied, but not in place of the driver's own.
put small/src/text.c <<'END'
static char text[12], number[9];
void itoa(int n, char *to) { *to = 'a' + n; }
char *describe(void)
{
	itoa(1, number), strlcpy(text, number, sizeof(text));
	strlcat(text, strupr(ltoa(-2L, number, 16)), sizeof(text));
	strlcat(text, strcmpi("A", "a") ? "" : "-cut", sizeof(text));
	return text;
}
END
expect 0 devgctl port small -o small/out
holds out 'src/text.c:6: ltoa, strlcat, strupr$'
says small/out/devg-small.so bFFFFFFFE-c

# ---- The driver's options file is the default, a library is found beside it, and it may print
driver panel
sed -i 's/char \*options) { return 0/char *options) { return start(options)/' panel/mode.c
put panel/text.c <<'END'
#include <dlfcn.h>
static char text[99] = "no options";
char *describe(void) { return text; }
int start(char *options)
{
	FILE *file = options ? fopen(options, "r") : NULL;
	printf("hello\n"), printf("%d", 1), putchar('\n');
	fprintf(stdout, "%d\n", 2), fputs("three\n", stdout);
	if (file) fscanf(file, "%s", text), fclose(file);
	return dlopen("libgpu.so.1", 0) ? 0 : -1;
}
END
echo 'size=7' | put panel/panel.conf
CFLAGS=-O2 expect 0 devgctl port panel -o panel-out
expect 1 devgctl info --module panel-out/devg-panel.so
holds err 'needs a library.*libgpu.so.1'
${CC:-cc} -shared -xc /dev/null -o panel-out/libgpu.so.1
says panel-out/devg-panel.so size=7
expect 0 devgctl info --module panel-out/devg-panel.so --module-options size=9 --json
jq -se 'tostring | contains("size=9")' out >/dev/null
holds err '^hello$'
holds err '^three$'
! grep -v '^{' out || fail "the driver printed among the results"
rm panel-out/panel.conf
says panel-out/devg-panel.so "no options"

# A back end gets the platform's types from its package, on a host without EGL's headers.
if ! ${CC:-cc} ${CPPFLAGS:-} -E -include EGL/egl.h -xc /dev/null >/dev/null 2>&1; then
	echo 'typedef int NativeThing;' | put panel/public/EGL/eglplatform.h
	printf '#include <EGL/egl.h>\nNativeThing thing;\n' | put panel/window.c
	expect 0 devgctl port panel -o panel-out
	holds out 'EGL/egl.h is taken from public/EGL/eglplatform.h'
fi

printf '#ifdef VARIANT_a\nchar *describe(void) { return ""; }\n#endif\n' | put small/src/text.c
expect 1 devgctl port small -o small/out
holds err 'src/text.c:2: describe is defined but not compiled'
printf '\n#include <screen/screen.h>\n' | put small/src/text.c
expect 1 devgctl port small -o small/out
holds err 'src/text.c:2: the header screen/screen.h is not provided'
echo 'char *describe(void) { return "no screen"; }' >>small/src/text.c
expect 0 devgctl port small -o small/out --allow-missing
says small/out/devg-small.so "no screen"

# Where make does not run, the log that is there is an earlier run's.
echo 'no program' | put broken-bin/make
chmod +x broken-bin/make
PATH=$PWD/broken-bin:$PATH expect 1 devgctl port small -o small/out
holds err 'make.*Exec format error'
! grep build.log err || fail "the log of an earlier run is offered"

# The compiler lists a header for make, however it was named, and leaves a semicolon unquoted.
echo '#define TEXT "odd"' | put 'small/src/a;>hacked;.h'
echo | put 'small/src/b c.h'
put small/src/text.c <<'END'
#define HEADER "a;>hacked;.h"
#include HEADER
#include "b c.h"
char *describe(void) { return TEXT; }
END
expect 0 devgctl port small -o small/out
touch 'small/src/b c.h'
expect 0 make -C small/out
holds out 'text.c$'
[ -z "$(find . -name hacked)" ] || fail "a header's name was run"
says small/out/devg-small.so odd

echo 'char *describe(void) { return "installed"; }' | put small/src/text.c
cp small/src/text.c "small/src/Copy of text.c"
expect 1 devgctl port small -o small/out
holds err 'Copy of text.c: describe is defined in another file too'

# ---- An installation that has been moved.
cp -a "$top_builddir/stage" "odd, prefix"
LD_LIBRARY_PATH=$(find "$PWD/odd, prefix" -name libdevg.so -printf %h) \
	expect 0 "$top_builddir/.libs/devgctl" \
	port small -o moved --exclude 'Copy of *' --name tiny
! grep -F -e "$top_srcdir/include" -e "$top_builddir/.libs" moved/Makefile ||
	fail "the build tree was used"
says moved/devg-tiny.so installed
