#include "server/frontends/frontends.h"

bool frontends_open(struct frontends *frontends, const struct frontends_options *options,
	struct control *control, struct frame_loop *frame_loop, struct error *err)
{
	if (options->mqtt.broker) {
		frontends->mqtt = mqtt_create(&options->mqtt, control, err);
		if (!frontends->mqtt)
			return false;
	}
	if (options->keyboard.device) {
		frontends->keyboard = keyboard_create(&options->keyboard, control, frame_loop, err);
		if (!frontends->keyboard)
			return false;
	}
	if (options->serial.device) {
		frontends->serial = serial_create(&options->serial, control, err);
		if (!frontends->serial)
			return false;
	}
	return true;
}

void frontends_close(struct frontends *frontends)
{
	serial_destroy(frontends->serial);
	keyboard_destroy(frontends->keyboard);
	mqtt_destroy(frontends->mqtt);
}
