# Builds the sketch for an Uno with Debian's gcc-avr, avr-libc and arduino-core-avr.
#   make                          build/timer.hex, and the display's files in build/ui
#   make UI=topway:480x272        the same sketch for another display

PANELC ?= panelc
ARDUINO ?= /usr/share/arduino/hardware/arduino/avr
BUILD ?= build

CORE = $(ARDUINO)/cores/arduino
# Only the parts of the core that the sketch uses.
CORE_SOURCES = main.cpp HardwareSerial.cpp HardwareSerial0.cpp Print.cpp wiring.c wiring_digital.c hooks.c
FLAGS = -mmcu=atmega328p -DF_CPU=16000000L -DARDUINO=10807 -Os -ffunction-sections -fdata-sections \
        -I $(CORE) -I $(ARDUINO)/variants/standard
CXXFLAGS = -std=gnu++11 -fno-exceptions -fno-threadsafe-statics

$(BUILD)/timer.hex: $(BUILD)/timer.elf
	avr-objcopy -O ihex -R .eeprom $< $@

$(BUILD)/timer.elf: $(BUILD)/sketch.o $(CORE_SOURCES:%=$(BUILD)/%.o)
	avr-gcc $(FLAGS) -Wl,--gc-sections $^ -o $@

$(BUILD)/sketch.o: arduino.ino $(BUILD)/ui/host/timer_ui.h
	avr-g++ $(FLAGS) $(CXXFLAGS) -Wall -Wextra -I $(BUILD)/ui/host -include Arduino.h -x c++ -c $< -o $@

$(BUILD)/%.cpp.o: $(CORE)/%.cpp | $(BUILD)/ui/manifest.json
	avr-g++ $(FLAGS) $(CXXFLAGS) -c $< -o $@

$(BUILD)/%.c.o: $(CORE)/%.c | $(BUILD)/ui/manifest.json
	avr-gcc $(FLAGS) -c $< -o $@

$(BUILD)/ui/manifest.json: panel.yaml
	$(PANELC) build $< -o $(BUILD)/ui --depfile $(BUILD)/ui.d $(if $(UI),--display $(UI))
-include $(BUILD)/ui.d

$(BUILD)/ui/host/timer_ui.h: $(BUILD)/ui/manifest.json ;
