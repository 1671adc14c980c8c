# Firmware and its display in one build. Try: make PANELC=../../build/panelc
PANELC ?= panelc
UI     := build/ui
HEADER := $(UI)/host/fan.h

all: build/firmware

# The depfile adds every picture, font and included file. A missing header forces the step too.
$(UI)/manifest.json: ui/panel.yaml $(if $(wildcard $(HEADER)),,FORCE)
	$(PANELC) build $< -o $(UI) --depfile build/ui.d $(PANELC_FLAGS)
-include build/ui.d

# The empty recipe makes Make look at the header's time again. It changes only if the header does.
$(HEADER): $(UI)/manifest.json ;

build/firmware: main.c $(HEADER)
	$(CC) $(CFLAGS) -I$(UI)/host -o $@ $<

build/ui.zip: $(UI)/manifest.json
	$(PANELC) package $(UI) --zip $@

build/card.img: $(UI)/manifest.json
	$(PANELC) package $(UI) --image $@

preview: $(UI)/manifest.json
	$(PANELC) preview $(UI) -o build/preview

upload: $(UI)/manifest.json
	$(PANELC) upload $(UI) --port $(or $(PORT),$(error give the serial port, as in PORT=/dev/ttyUSB0))

clean:
	rm -rf build

.PHONY: all preview upload clean FORCE
