/* A coffee roaster, for any display that panel.yaml builds for. The drum is make-believe, and roasts in half a minute. */

#include "board.h"
#include "roaster_ui.h"

#define SERVICE_PIN 1234
#define STEP_MS 250u

/* Temperatures are in tenths of a degree. */
#define ROOM 200
#define TOO_HOT 2400
#define COOL_ENOUGH 2200

static roaster_ui ui;
static uint16_t last_loop, last_step;
static int16_t beans, first, drop;

static void set_mode(int16_t mode) {
  roaster_ui_set_mode(&ui, mode);
  roaster_ui_set_burner(&ui, mode == ROASTER_UI_MODE_ROASTING);
}

static void start(void) {
  /* The cold beans take half of the drum's heat. */
  beans = first = (int16_t)(roaster_ui_get_charge_temp(&ui) * 5);
  drop = (int16_t)(roaster_ui_get_drop_temp(&ui) * 10);
  set_mode(ROASTER_UI_MODE_ROASTING);
}

static void step(void) {
  const int16_t mode = roaster_ui_get_mode(&ui);
  int16_t change = (int16_t)((ROOM - beans) / 32);
  if (mode == ROASTER_UI_MODE_ROASTING) change = (int16_t)(16 - roaster_ui_get_fan(&ui));
  beans = (int16_t)(beans + change);
  roaster_ui_set_bean_temp(&ui, (float)beans / 10 + roaster_ui_get_probe_offset(&ui));
  roaster_ui_set_rise(&ui, (float)change * (6000.0f / STEP_MS));

  if (mode == ROASTER_UI_MODE_ROASTING) {
    roaster_ui_add_history(&ui, beans);
    roaster_ui_set_progress(&ui, (int16_t)(beans < drop ? 1000u * (uint32_t)(beans - first) / (uint16_t)(drop - first) : 1000u));
    if (beans >= drop || beans >= TOO_HOT) set_mode(beans >= TOO_HOT ? ROASTER_UI_MODE_OVERHEATED : ROASTER_UI_MODE_IDLE);
  } else if (beans < COOL_ENOUGH) {
    set_mode(ROASTER_UI_MODE_IDLE);
  }
}

static void handle(const roaster_ui_event *event) {
  if (event->kind == ROASTER_UI_EVENT_KEY) {
    if (event->id == ROASTER_UI_KEY_HOME_START) start();
    if (event->id == ROASTER_UI_KEY_HOME_ABORT) set_mode(ROASTER_UI_MODE_IDLE);
  } else if (event->kind == ROASTER_UI_EVENT_CHANGED && event->id == ROASTER_UI_VAR_RECIPE) {
    /* The later in the list, the darker. */
    roaster_ui_set_drop_temp(&ui, (float)(205 + 5 * roaster_ui_get_recipe(&ui)));
  } else if (event->kind == ROASTER_UI_EVENT_CHANGED && event->id == ROASTER_UI_VAR_PIN) {
    if (roaster_ui_get_pin(&ui) != SERVICE_PIN) return;
    roaster_ui_set_pin(&ui, 0);
    roaster_ui_show(&ui, ROASTER_UI_PAGE_SERVICE);
  }
}

void firmware_setup(void) {
  beans = ROOM;
  roaster_ui_init(&ui, board_write, NULL);
  roaster_ui_set_progress(&ui, 0);
}

void firmware_loop(void) {
  const uint16_t now = (uint16_t)board_milliseconds();
  roaster_ui_event event;
  int byte;
  while ((byte = board_read()) >= 0) {
    if (roaster_ui_feed(&ui, (uint8_t)byte, &event)) handle(&event);
  }
  roaster_ui_turn(&ui, board_knob_steps());
  if (board_knob_pressed() && roaster_ui_press(&ui, &event)) handle(&event);
  if ((uint16_t)(now - last_step) >= STEP_MS) {
    last_step = now;
    step();
  }
  roaster_ui_tick(&ui, (uint16_t)(now - last_loop));
  last_loop = now;
}
