if TOOLS
bin_PROGRAMS += devgctl
endif
devgctl_SOURCES += tools/main.c tools/commands.h tools/cli.c tools/cli.h
devgctl_SOURCES += tools/json.c tools/json.h tools/files.c tools/files.h
devgctl_SOURCES += tools/describe.c tools/describe.h tools/device.c tools/device.h tools/info.c \
	tools/list.c tools/modes.c tools/paint.c tools/paint.h tools/picture.c tools/picture.h \
	tools/show.c tools/show-layer.c tools/show-layer.h tools/testcard.c tools/testcard.h
devgctl_LDADD += $(udi_ldadd) $(PNG_LIBS) $(JSON_LIBS) -lm
devgctl_LDADD += libdevg.la $(PNG_LIBS) $(JSON_LIBS) -lm

dist_man_MANS += man/devgctl.1 man/devgctl-info.1 man/devgctl-list.1 man/devgctl-modes.1 \
	man/devgctl-show.1
completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = tools/completion/devgctl
