# Installed in their folder, so that the links between them and the examples hold.
nobase_dist_doc_DATA = README.md docs/architecture.md docs/chips.md docs/contributing.md \
	docs/devices.md docs/edid.md docs/figures.md docs/fuzzing.md docs/limits.md docs/pixels.md \
	docs/porting-a-driver.md docs/reading-monitors.md docs/rtos.md docs/testcard.png \
	docs/udi-environment.md docs/udi.md docs/writing-a-driver.md
