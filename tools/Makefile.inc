if TOOLS
bin_PROGRAMS += devgctl
endif
devgctl_SOURCES += tools/main.c tools/commands.h tools/cli.c tools/cli.h
devgctl_SOURCES += tools/json.c tools/json.h tools/files.c tools/files.h
devgctl_LDADD += libdevg.la $(PNG_LIBS) $(JSON_LIBS) -lm
