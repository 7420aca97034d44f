/* A Linux framebuffer. The picture is enlarged as far as its shape allows, and centred. */
#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "node/ports/outlet.h"

struct fb {
	struct outlet outlet;
	struct fb_var_screeninfo mode;
	struct fb_fix_screeninfo memory;
	uint8_t *map;
	int width, height; /* of the picture */
	struct rect place; /* on the screen */
	size_t pixel_size;
	uint32_t opaque, bits[3][256]; /* each channel's codes, where the mode has them */
	uint8_t *row;                  /* built here, since video memory is slow to read back */
};

static bool field_fits(struct fb_bitfield field)
{
	return field.length <= 16 && field.offset < 32 && field.offset + field.length <= 32;
}

static bool check_mode(const struct fb *fb, const char *path, struct error *err)
{
	const struct fb_var_screeninfo *mode = &fb->mode;
	size_t row_end = ((size_t)mode->xoffset + mode->xres) * fb->pixel_size;

	if (fb->memory.visual != FB_VISUAL_TRUECOLOR || fb->pixel_size < 2 || fb->pixel_size > 4 ||
		!field_fits(mode->red) || !field_fits(mode->green) || !field_fits(mode->blue) ||
		!field_fits(mode->transp) || row_end > fb->memory.line_length ||
		((size_t)mode->yoffset + mode->yres) * fb->memory.line_length > fb->memory.smem_len)
		return error_set(err, ERROR_UNSUPPORTED,
			"%s is in a %u-bit mode that is not true colour. Set one with \"fbset -depth 32\".",
			path, mode->bits_per_pixel);
	return (fb->width <= (int)mode->xres && fb->height <= (int)mode->yres) ||
		error_set(err, ERROR_INVALID,
			"The board is %dx%d, but %s shows only %ux%u. Use --board framebuffer:%ux%u.",
			fb->width, fb->height, path, mode->xres, mode->yres, mode->xres,
			mode->yres);
}

static bool map_device(struct fb *fb, const char *path, struct error *err)
{
	int fd = fb->outlet.fd = open(path, O_RDWR | O_CLOEXEC);

	if (fd < 0)
		return error_set(err, ERROR_UNAVAILABLE, "Cannot open %s: %s. %s", path,
			strerror(errno),
			errno == EACCES
				? "Add this user to the group that owns it, usually video."
				: "Connect the screen before booting, or name another device.");
	if (ioctl(fd, FBIOGET_VSCREENINFO, &fb->mode) != 0 ||
		ioctl(fd, FBIOGET_FSCREENINFO, &fb->memory) != 0)
		return error_set(err, ERROR_UNSUPPORTED,
			"%s is not a framebuffer. Name one, such as /dev/fb0.", path);
	fb->pixel_size = (fb->mode.bits_per_pixel + 7) / 8;
	if (!check_mode(fb, path, err))
		return false;

	void *map = mmap(NULL, fb->memory.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

	if (map == MAP_FAILED)
		return error_set(err, ERROR_SYSTEM, "Cannot map %s: %s.", path, strerror(errno));
	fb->map = map;
	return true;
}

static uint32_t pack(struct fb_bitfield field, uint32_t code)
{
	return (code * ((1U << field.length) - 1) + 127) / 255 << field.offset;
}

static uint8_t *screen_at(const struct fb *fb, int x, int y)
{
	return fb->map + (size_t)(fb->mode.yoffset + y) * fb->memory.line_length +
		(fb->mode.xoffset + x) * fb->pixel_size;
}

static void lay_out(struct fb *fb)
{
	int across = (int)fb->mode.xres, down = (int)fb->mode.yres;

	fb->place.width = MIN(across, down * fb->width / fb->height);
	fb->place.height = MIN(down, across * fb->height / fb->width);
	fb->place.x = (across - fb->place.width) / 2;
	fb->place.y = (down - fb->place.height) / 2;
	fb->row = xcalloc(across, sizeof(uint32_t));
	fb->opaque = pack(fb->mode.transp, 255);
	for (uint32_t code = 0; code < 256; code++) {
		fb->bits[0][code] = pack(fb->mode.red, code);
		fb->bits[1][code] = pack(fb->mode.green, code);
		fb->bits[2][code] = pack(fb->mode.blue, code);
	}
	for (int y = 0; y < down; y++)
		memset(screen_at(fb, 0, y), 0, across * fb->pixel_size);
}

static struct port *fb_open(
	const struct spec *spec, const struct port_load *load, struct error *err)
{
	struct fb *fb = outlet_create(&fb_port, sizeof *fb);

	fb->width = load->width;
	fb->height = load->height;

	bool ok = map_device(fb, spec->argument, err);

	if (ok)
		lay_out(fb);
	return outlet_opened(&fb->outlet, ok);
}

static bool fb_close(struct port *port, struct error *err)
{
	struct fb *fb = (struct fb *)port;

	if (fb->map)
		munmap(fb->map, fb->memory.smem_len);
	free(fb->row);
	return outlet_close(port, err);
}

/* Each pixel is stored as four little-endian bytes, and the next overwrites any that are spare. */
static void build_row(struct fb *fb, const uint8_t *from)
{
	for (int x = 0, progress = 0; x < fb->place.width; x++) {
		uint32_t pixel = fb->opaque | fb->bits[0][from[0]] | fb->bits[1][from[1]] |
			fb->bits[2][from[2]];

		memcpy(fb->row + x * fb->pixel_size, &pixel, sizeof pixel);
		progress += fb->width;
		if (progress >= fb->place.width) {
			progress -= fb->place.width;
			from += 3;
		}
	}
}

static void fb_write(struct port *port, struct bytes picture)
{
	struct fb *fb = (struct fb *)port;

	for (int y = 0, built = -1; y < fb->place.height; y++) {
		int source = y * fb->height / fb->place.height;

		if (source != built)
			build_row(fb, picture.data + (size_t)source * fb->width * 3);
		built = source;
		memcpy(screen_at(fb, fb->place.x, fb->place.y + y), fb->row,
			fb->place.width * fb->pixel_size);
	}
}

static bool fb_end_scan(struct port *port, struct scan_report *report, struct error *err)
{
	return outlet_end_scan((struct outlet *)port, report) == 0;
}

const struct port_driver fb_port = {
	.form = { .kind = "fb",
		.help = "a Linux framebuffer",
		.argument = "DEVICE",
		.initial = "/dev/fb0" },
	.carriers = CARRIES(CARRIER_SCREEN),
	.real_time = true,
	.open = fb_open,
	.close = fb_close,
	.end_scan = fb_end_scan,
	.write = fb_write,
};
