/* A television or monitor as a panel. The port fits the picture to the screen. */
#include "node/boards/raster.h"

static bool framebuffer_open(struct board *board, struct error *err)
{
	return raster_open(board, "rgb", true, err);
}

static void framebuffer_scan(const struct board *board, const void *prepared, struct port *port)
{
	port_write(port, prepared, board->prepared_size);
}

static void framebuffer_darken(const struct board *board, struct port *port)
{
	framebuffer_scan(board, ((const struct raster *)board->state)->black, port);
}

const struct board_driver framebuffer_board = {
	.form = {
		.kind = "framebuffer",
		.help = "a television or monitor",
		.argument = "WxH",
		.initial = "640x360",
	},
	.carrier = CARRIER_SCREEN,
	.repeat_ns = NS_PER_S, /* wipes whatever the console has written over it */
	.open = framebuffer_open,
	.prepare = raster_prepare,
	.scan = framebuffer_scan,
	.darken = framebuffer_darken,
};
