// A kitchen timer. The display is on Serial, and the LED is lit while the time runs.

#include "timer_ui.h"

static timer_ui ui;
static uint32_t last_loop;
static uint32_t last_second;

static int send(void *, const uint8_t *bytes, size_t count) {
  return Serial.write(bytes, count) != count;
}

static void set_running(bool running) {
  timer_ui_set_running(&ui, running);
  digitalWrite(LED_BUILTIN, running);
  last_second = millis();
}

void setup() {
  pinMode(LED_BUILTIN, OUTPUT);
  Serial.begin(TIMER_UI_BAUD);
  timer_ui_init(&ui, send, NULL);
}

void loop() {
  timer_ui_event event;
  while (Serial.available() > 0) {
    if (!timer_ui_feed(&ui, uint8_t(Serial.read()), &event)) continue;
    if (event.kind == TIMER_UI_EVENT_KEY && event.id == TIMER_UI_KEY_HOME_START) set_running(!timer_ui_get_running(&ui));
  }

  const uint32_t now = millis();
  timer_ui_tick(&ui, now - last_loop);
  last_loop = now;

  if (!timer_ui_get_running(&ui) || now - last_second < 1000) return;
  last_second += 1000;
  const int16_t seconds = timer_ui_get_seconds(&ui);
  if (seconds > 0) timer_ui_set_seconds(&ui, int16_t(seconds - 1));
  if (seconds > 1) return;
  set_running(false);
  timer_ui_show(&ui, TIMER_UI_PAGE_DONE);
}
