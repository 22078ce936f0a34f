dist_man_MANS = man/devgctl-check.1 man/devgctl-ddc.1 man/devgctl-edid.1 man/devgctl-info.1 \
	man/devgctl-list.1 man/devgctl-modes.1 man/devgctl-port.1 man/devgctl-show.1 \
	man/devgctl-timing.1 man/devgctl-udi.1 man/devgctl.1
dist_man_MANS += man/devg.3 man/devg_beos.3 man/devg_ddc.3 man/devg_edid.3 man/devg_host.3 \
	man/devg_udi.3 man/devg_visual.3 man/disp_modefuncs_t.3
dist_man_MANS += man/devg-bochs.4 man/devg-cirrus.4 man/devg-exynos.4 man/devg-pl111.4 \
	man/devg-radeon.4 man/devg-sm501.4 man/devg-soft.4 man/devg-udi.4 man/devg-vesa.4
