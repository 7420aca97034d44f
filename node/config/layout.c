#include "node/config/layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "node/config/each.h"
#include "proto/os/file.h"

#define FILE_MAX (1 << 20)
#define ADDRESSES_MAX 32
#define CELLS_MAX 16
#define CLOCKS_PER_LED_MAX 4
#define NO_ROW (-1)

enum column {
	ADDRESS,
	ROW,
	FROM,
	TO,
	COLUMNS
};

static const char *const column_names[] = { "address", "row", "from", "to", NULL };

struct run {
	int values[COLUMNS];
	int line;
};

struct reading {
	int width, height;
	int cell_of[COLUMNS], cells_max; /* as the header has them */
	struct run *runs;
	size_t run_count;
	struct error *err;
};

/* Only ASCII has a meaning here, so the code page does not matter and UTF-16 is merely narrowed. */
static bool narrow(char *text, size_t size, struct error *err)
{
	const uint8_t *in = (uint8_t *)text, *end = in + size;
	bool little = strncmp(text, "\xff\xfe", 2) == 0, big = strncmp(text, "\xfe\xff", 2) == 0;

	for (int step = 1 + (little || big); end - in >= step; in += step) {
		unsigned unit = step == 1 ? in[0] : in[big] | in[little] << 8;

		if (unit == 0)
			return error_set(
				err, ERROR_MALFORMED, "It is not text. Save it as CSV, in UTF-8.");
		*text++ =
			(char)(unit == 0xfeff || unit == 0xa0 ? ' '
							      : MIN(unit, step == 1 ? 255U : 127U));
	}
	*text = '\0';
	return true;
}

/* UTF-8's byte-order mark, and its no-break space once narrow() has been over it. */
static void blank_marks(char *text)
{
	static const char *const marks[] = { "\xef\xbb\xbf", "\xc2 " };

	for (size_t i = 0; i < ARRAY_LEN(marks); i++)
		for (char *at = text; (at = strstr(at, marks[i]));)
			memset(at, ' ', strlen(marks[i]));
}

static int split(char *line, char **cells)
{
	int count = 0;

	for (line = strsep(&line, "#"); line && count < CELLS_MAX;) {
		char *cell = strsep(&line, " \t,;|\"\x1a");

		if (*cell)
			cells[count++] = cell;
	}
	return count;
}

static bool take_header(struct reading *reading, char **cells, int count)
{
	int cell_of[COLUMNS] = { 0 }, found = 0;

	for (int cell = 0; cell < count; cell++) {
		int column = each_index(column_names, cells[cell]);

		if (column >= 0) {
			cell_of[column] = cell;
			found |= 1 << column;
		}
	}
	if (found != (1 << COLUMNS) - 1)
		return false;
	memcpy(reading->cell_of, cell_of, sizeof cell_of);
	reading->cells_max = count > COLUMNS ? CELLS_MAX : COLUMNS;
	return true;
}

/* Spreadsheets and scripts may write 4 as 4.0 or 4E+00. -1 for all that is not a count. */
static double number_in(const char *cell)
{
	char *end;
	double value = strtod(cell, &end);

	return *end == '\0' && value >= 0 && value == floor(value) ? value : -1;
}

/* Empty cells are not counted, so a line of just four has nothing in any further column. */
static int cell_for(const struct reading *reading, int column, int count)
{
	int rank = 0;

	for (int other = 0; other < COLUMNS; other++)
		rank += reading->cell_of[other] < reading->cell_of[column];
	return count == COLUMNS ? rank : reading->cell_of[column];
}

static bool is_none(const char *cell)
{
	return strcasecmp(cell, "none") == 0;
}

/* A first run with a bad value must not pass for a title. Nothing would miss an unused one. */
static bool is_title(const struct reading *reading, char **cells, int count)
{
	int numbers = 0;

	for (int i = 0; i < count; i++) {
		if (is_none(cells[i]))
			return false;
		numbers += number_in(cells[i]) >= 0;
	}
	return reading->run_count == 0 && numbers < COLUMNS - 1;
}

static bool take_run(struct reading *reading, char **cells, int count, int line)
{
	const int limits[COLUMNS] = { ADDRESSES_MAX, reading->height, reading->width,
		reading->width };
	struct run run = { .line = line };

	for (int column = 0; column < COLUMNS; column++) {
		int index = cell_for(reading, column, count);

		if (index >= count || count > reading->cells_max)
			return error_set(reading->err, ERROR_MALFORMED,
				"It has %d values. Give four: address, row, from and to.", count);

		const char *cell = cells[index];
		double value = number_in(cell);

		if (column == ROW && is_none(cell))
			value = NO_ROW;
		else if (value < 0 || value >= limits[column])
			return error_set(reading->err, ERROR_INVALID,
				"\"%s\" is \"%.40s\". Use a whole number from 0 to %d%s.",
				column_names[column], cell, limits[column] - 1,
				column == ROW ? ", or none; the lower half follows the upper" : "");
		run.values[column] = (int)value;
	}
	reading->runs = xrealloc(reading->runs, reading->run_count + 1, sizeof run);
	reading->runs[reading->run_count++] = run;
	return true;
}

static bool take_lines(struct reading *reading, char *text)
{
	for (int line = 1; *text; line++) {
		char *start = text, *end = text + strcspn(text, "\r\n"), *cells[CELLS_MAX];

		text = end + (strncmp(end, "\r\n", 2) == 0 ? 2 : *end != '\0');
		*end = '\0';

		int count = split(start, cells);

		if (count == 0 || take_header(reading, cells, count))
			continue;
		if (!is_title(reading, cells, count) && !take_run(reading, cells, count, line))
			return error_prefix(reading->err, "Line %d: ", line);
	}
	return reading->run_count > 0 ||
		error_set(reading->err, ERROR_MALFORMED,
			"It has no runs of LEDs. Give each a line: address, row, from and to.");
}

static int length_of(const struct run *run)
{
	return abs(run->values[TO] - run->values[FROM]) + 1;
}

/* `lines` holds, for each LED, the line that reached it. */
static bool lay_run(const struct reading *reading, const struct run *run, int drop,
	struct led *leds, int *lines)
{
	int step = run->values[TO] < run->values[FROM] ? -1 : 1, y = run->values[ROW] + drop;

	if (run->values[ROW] == NO_ROW) {
		for (int i = 0; i < length_of(run); i++)
			leds[i] = (struct led){ LED_NONE, 0 };
		return true;
	}
	if (y >= reading->height)
		return error_set(reading->err, ERROR_INVALID,
			"Line %d: Address %d would light row %d, in the lower half. Check the row, "
			"or list every address.",
			run->line, drop, y);
	for (int i = 0, x = run->values[FROM]; i < length_of(run); i++, x += step) {
		int *line = &lines[y * reading->width + x];

		if (*line)
			return error_set(reading->err, ERROR_INVALID,
				"Line %d: Pixel (%d, %d) lands twice; line %d has it too. Change "
				"one of them.",
				run->line, x, y, *line);
		*line = run->line;
		leds[i] = (struct led){ x, y };
	}
	return true;
}

static bool check_all_land(const struct reading *reading, const int *lines)
{
	for (int i = 0; i < reading->width * reading->height; i++)
		if (!lines[i])
			return error_set(reading->err, ERROR_INVALID,
				"Pixel (%d, %d) never lands. Add a line for it, or check the "
				"module's size.",
				i % reading->width, i / reading->width);
	return true;
}

static bool check_clocks(const struct reading *reading, const int *clocks, int addresses)
{
	for (int address = 1; address < addresses; address++)
		if (clocks[address] != clocks[0])
			return error_set(reading->err, ERROR_INVALID,
				"Address %d has %d clocks, and address 0 has %d. Give each the "
				"same number.",
				address, clocks[address], clocks[0]);
	return true;
}

/* If only address 0 is listed, each further one lights the rows below the one before. */
static bool lay_out(const struct reading *reading, struct layout *layout, int *lines)
{
	const struct run *end = reading->runs + reading->run_count;
	int64_t wanted = (int64_t)reading->width * reading->height, lit = 0, total = 0;
	int last = 0, clocks[ADDRESSES_MAX] = { 0 };

	for (const struct run *run = reading->runs; run < end; run++) {
		last = MAX(last, run->values[ADDRESS]);
		lit += run->values[ROW] == NO_ROW ? 0 : length_of(run);
		total += length_of(run);
	}
	layout->addresses = last ? last + 1 : (int)CLAMP(wanted / MAX(lit, 1), 1, ADDRESSES_MAX);
	total *= last ? 1 : layout->addresses;
	if (total > CLOCKS_PER_LED_MAX * wanted)
		return error_set(reading->err, ERROR_INVALID,
			"It has over %d clocks for each LED. Check the module's size, and the runs "
			"whose row is none.",
			CLOCKS_PER_LED_MAX);

	struct led *leds = layout->leds = xcalloc(total, sizeof *leds);

	for (int address = 0; address < layout->addresses; address++) {
		for (const struct run *run = reading->runs; run < end; run++) {
			if (last && run->values[ADDRESS] != address)
				continue;
			if (!lay_run(reading, run, last ? 0 : address, leds, lines))
				return false;
			leds += length_of(run);
			clocks[address] += length_of(run);
		}
	}
	layout->clocks = clocks[0];
	return check_all_land(reading, lines) && check_clocks(reading, clocks, layout->addresses);
}

bool layout_read(struct layout *layout, const char *path, int width, int height, struct error *err)
{
	struct reading reading = { width, height, { ADDRESS, ROW, FROM, TO }, COLUMNS, .err = err };
	size_t size;
	char *text = file_read(path, FILE_MAX, &size, err);

	if (!text)
		return false;

	int *lines = xcalloc((size_t)width * height, sizeof *lines);
	bool ok = narrow(text, size, err);

	*layout = (struct layout){ 0 };
	if (ok)
		blank_marks(text);
	ok = ok && take_lines(&reading, text) && lay_out(&reading, layout, lines);
	if (!ok)
		free(layout->leds);
	free(lines);
	free(reading.runs);
	free(text);
	return ok || error_prefix(err, "%s: ", path);
}
