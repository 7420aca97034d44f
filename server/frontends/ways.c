#include "server/frontends/ways.h"

bool ways_open(struct ways *ways, const struct ways_options *options, struct control *control,
	struct frame_loop *frame_loop, struct error *err)
{
	if (options->mqtt.broker) {
		ways->mqtt = mqtt_create(&options->mqtt, control, err);
		if (!ways->mqtt)
			return false;
	}
	if (options->keyboard.device) {
		ways->keyboard = keyboard_create(&options->keyboard, control, frame_loop, err);
		if (!ways->keyboard)
			return false;
	}
	if (options->serial.device) {
		ways->serial = serial_create(&options->serial, control, err);
		if (!ways->serial)
			return false;
	}
	return true;
}

void ways_close(struct ways *ways)
{
	serial_destroy(ways->serial);
	keyboard_destroy(ways->keyboard);
	mqtt_destroy(ways->mqtt);
}
