/* An SPI controller, through Linux's spidev. Each write is one transfer, with CS low throughout. */
#include <errno.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "node/ports/outlet.h"

struct spidev {
	struct outlet outlet;
	uint32_t hz;
	size_t refused_size;
};

static bool configure(struct spidev *spi, const char *path, struct error *err)
{
	uint8_t mode = SPI_MODE_0, bits = 8;
	int fd = spi->outlet.fd = open(path, O_RDWR | O_CLOEXEC);

	if (fd < 0)
		return error_set(err, ERROR_UNAVAILABLE, "Cannot open %s: %s. %s", path,
			strerror(errno),
			errno == EACCES ? "Add this user to the group that owns it, usually spi."
					: "Turn SPI on (dtparam=spi=on on a Raspberry Pi), or name "
					  "another device.");
	return (ioctl(fd, SPI_IOC_WR_MODE, &mode) == 0 &&
		       ioctl(fd, SPI_IOC_WR_BITS_PER_WORD, &bits) == 0 &&
		       ioctl(fd, SPI_IOC_WR_MAX_SPEED_HZ, &spi->hz) == 0) ||
		error_set(err, ERROR_UNSUPPORTED,
			"%s refuses SPI mode 0 at %u Hz: %s. Name an SPI device, such as /dev/spidev0.0.",
			path, spi->hz, strerror(errno));
}

static struct port *spidev_open(
	const struct spec *spec, const struct port_load *load, struct error *err)
{
	struct spidev *spi = outlet_create(&spidev_port, sizeof *spi);

	spi->hz = load->feed.spi_hz;
	return outlet_opened(&spi->outlet, configure(spi, spec->argument, err));
}

static void spidev_write(struct port *port, struct bytes bytes)
{
	struct spidev *spi = (struct spidev *)port;
	struct spi_ioc_transfer transfer = {
		.tx_buf = (uintptr_t)bytes.data,
		.len = bytes.size,
		.speed_hz = spi->hz,
	};

	if (!outlet_check(&spi->outlet, ioctl(spi->outlet.fd, SPI_IOC_MESSAGE(1), &transfer)))
		spi->refused_size = bytes.size;
}

static bool spidev_end_scan(struct port *port, struct scan_report *report, struct error *err)
{
	struct spidev *spi = (struct spidev *)port;
	int failure = outlet_end_scan(&spi->outlet, report);

	if (failure == EMSGSIZE)
		return error_set(err, ERROR_TOO_LARGE,
			"A picture takes %zu bytes, more than spidev allows at once. Boot with "
			"spidev.bufsiz=%zu or more.",
			spi->refused_size, spi->refused_size);
	return !failure ||
		error_set(err, ERROR_SYSTEM, "An SPI transfer failed: %s. Check the device.",
			strerror(failure));
}

const struct port_driver spidev_port = {
	.form = {
		.kind = "spidev",
		.help = "an SPI controller",
		.argument = "DEVICE",
		.initial = "/dev/spidev0.0",
	},
	.carriers = CARRIES(CARRIER_SPI),
	.real_time = true,
	.open = spidev_open,
	.close = outlet_close,
	.end_scan = spidev_end_scan,
	.write = spidev_write,
	.wait = outlet_wait,
};
