/* Writes the pins as a value change dump (IEEE 1364), which GTKWave and PulseView open. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "node/ports/port.h"
#include "proto/os/clock.h"
#include "proto/os/file.h"

enum {
	SPI_MOSI,
	SPI_SCLK,
	SPI_CS
};

static const struct wire spi_wires[] = { { "MOSI", false }, { "SCLK", false }, { "CS", true } };

struct vcd {
	struct port port;
	char *path;
	FILE *file;
	int spi_hz;
	int failure; /* the first errno */
	int64_t now_ns, stamped_ns, scan_began_ns;
	bool levels[WIRES_MAX];
	char codes[WIRES_MAX][3];
	char buffer[1 << 16];
};

static void check(struct vcd *vcd, int result)
{
	if (result < 0 && !vcd->failure)
		vcd->failure = errno;
}

static bool is_intact(const struct vcd *vcd, struct error *err)
{
	errno = vcd->failure;
	return !vcd->failure || file_error(err, "write", vcd->path);
}

static void stamp(struct vcd *vcd)
{
	if (vcd->stamped_ns != vcd->now_ns)
		check(vcd, fprintf(vcd->file, "#%" PRId64 "\n", vcd->now_ns));
	vcd->stamped_ns = vcd->now_ns;
}

static void write_level(struct vcd *vcd, int wire, bool level)
{
	vcd->levels[wire] = level;
	stamp(vcd);
	check(vcd, fprintf(vcd->file, "%d%s\n", level, vcd->codes[wire]));
}

static void write_header(struct vcd *vcd, const struct port_load *load)
{
	fprintf(vcd->file,
		"$version lampwall-node %s $end\n$timescale 1 ns $end\n$scope module board $end\n",
		LAMPWALL_VERSION);
	for (int wire = 0; wire < load->wire_count; wire++) {
		/* Letters alone, since simple readers trip over codes such as # and $. */
		vcd->codes[wire][0] = (char)('A' + wire % 23);
		vcd->codes[wire][1] = (char)(wire < 23 ? '\0' : 'A' + wire / 23);
		fprintf(vcd->file, "$var wire 1 %s %s $end\n", vcd->codes[wire],
			load->wires[wire].name);
	}
	fputs("$upscope $end\n$enddefinitions $end\n#0\n$dumpvars\n", vcd->file);
	for (int wire = 0; wire < load->wire_count; wire++)
		write_level(vcd, wire, load->wires[wire].rest);
	fputs("$end\n", vcd->file);
	vcd->now_ns = vcd->scan_began_ns = PORT_STEP_NS;
}

static struct port *vcd_open(
	const struct spec *spec, const struct port_load *load, struct error *err)
{
	FILE *file = fopen(spec->argument, "we");

	if (!file) {
		file_error(err, "write", spec->argument);
		return NULL;
	}

	struct vcd *vcd = xcalloc(1, sizeof *vcd);

	vcd->port.driver = &vcd_port;
	vcd->path = xstrdup(spec->argument);
	vcd->file = file;
	setvbuf(file, vcd->buffer, _IOFBF, sizeof vcd->buffer);
	vcd->spi_hz = load->feed.spi_hz;
	write_header(vcd,
		load->carrier == CARRIER_SPI ? &(struct port_load){ .wires = spi_wires,
						       .wire_count = ARRAY_LEN(spi_wires) }
					     : load);
	return &vcd->port;
}

static bool vcd_close(struct port *port, struct error *err)
{
	struct vcd *vcd = (struct vcd *)port;

	stamp(vcd);
	check(vcd, fclose(vcd->file));

	bool ok = is_intact(vcd, err);

	free(vcd->path);
	free(vcd);
	return ok;
}

static bool vcd_end_scan(struct port *port, struct scan_report *report, struct error *err)
{
	struct vcd *vcd = (struct vcd *)port;

	/* A board on SPI refreshes by itself, however long the transfer took. */
	*report =
		(struct scan_report){ .duration_ns =
					      vcd->spi_hz ? 0 : vcd->now_ns - vcd->scan_began_ns };
	vcd->scan_began_ns = vcd->now_ns;
	check(vcd, fflush(vcd->file));
	return is_intact(vcd, err);
}

static void vcd_set(struct port *port, struct bus bus, uint32_t value)
{
	struct vcd *vcd = (struct vcd *)port;

	for (int wire = bus.first; wire < bus.first + bus.count; wire++, value >>= 1)
		if (vcd->levels[wire] != (value & 1))
			write_level(vcd, wire, value & 1);
	vcd->now_ns += PORT_STEP_NS;
}

static void vcd_pulse(struct port *port, int wire, int64_t ns)
{
	struct vcd *vcd = (struct vcd *)port;

	write_level(vcd, wire, !vcd->levels[wire]);
	vcd->now_ns += ns;
	vcd_set(port, one_wire(wire), !vcd->levels[wire]);
}

static void vcd_wait(struct port *port, int64_t ns)
{
	((struct vcd *)port)->now_ns += ns;
}

/* SPI mode 0, most significant bit first. */
static void vcd_write(struct port *port, struct bytes bytes)
{
	struct vcd *vcd = (struct vcd *)port;
	int64_t halves = (int64_t)bytes.size * 16;

	vcd_set(port, one_wire(SPI_CS), 0);

	int64_t began_ns = vcd->now_ns;

	for (int64_t half = 0; half <= halves; half++) {
		bool bit = half < halves && bytes.data[half / 16] << half / 2 % 8 & 0x80;

		vcd->now_ns = began_ns + half * NS_PER_S / (2 * (int64_t)vcd->spi_hz);
		vcd_set(port, (struct bus){ SPI_MOSI, 2 }, half % 2 << 1 | bit);
	}
	vcd_set(port, one_wire(SPI_CS), 1);
}

static int64_t vcd_now_ns(const struct port *port)
{
	return ((const struct vcd *)port)->now_ns;
}

const struct port_driver vcd_port = {
	.form = { .kind = "vcd", .argument = "FILE", .help = "a trace of every wire" },
	.carriers = CARRIES(CARRIER_PINS) | CARRIES(CARRIER_SPI),
	.open = vcd_open,
	.close = vcd_close,
	.end_scan = vcd_end_scan,
	.set = vcd_set,
	.shift = port_shift_by_edges,
	.pulse = vcd_pulse,
	.wait = vcd_wait,
	.write = vcd_write,
	.now_ns = vcd_now_ns,
};
