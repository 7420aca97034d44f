/* What libFuzzer calls. With FUZZ_SEEDS set, a target first writes its seeds to that directory. */
#include "tests/fuzz/fuzz.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "proto/os/file.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const char *seed_directory;
static size_t subject_count, seed_count;

void sow(struct bytes seed)
{
	char *path =
		xasprintf("%s/%s-%zu", seed_directory, subjects[subject_count].name, seed_count++);
	FILE *file = fopen(path, "w");

	require(file);
	fputc((int)subject_count, file);
	fwrite(seed.data, 1, seed.size, file);
	require(fclose(file) == 0);
	free(path);
}

bool explained(bool ok, const struct error *err)
{
	require(ok || (err->code != ERROR_NONE && err->message[0] && text_is_valid(err->message)));
	return ok;
}

uint8_t take_byte(struct bytes *input)
{
	if (input->size == 0)
		return 0;
	input->size--;
	return *input->data++;
}

struct bytes take_piece(struct bytes *input)
{
	size_t wanted = take_byte(input), size = MIN(wanted, input->size);
	struct bytes piece = { size ? xmemdup(input->data, size) : xcalloc(1, 1), size };

	*input = (struct bytes){ input->data + size, input->size - size };
	return piece;
}

int file_of(struct bytes input)
{
	static int fd = -1;

	if (fd < 0)
		fd = memfd_create("input", 0);
	require(ftruncate(fd, 0) == 0 && lseek(fd, 0, SEEK_SET) == 0 &&
		file_write_all(fd, input.data, input.size) && lseek(fd, 0, SEEK_SET) == 0);
	return fd;
}

const char *path_of(struct bytes input)
{
	static char path[32];

	snprintf(path, sizeof path, "/proc/self/fd/%d", file_of(input));
	return path;
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	seed_directory = getenv("FUZZ_SEEDS");
	for (const struct subject *subject = subjects; subject->name; subject++, subject_count++) {
		if (!seed_directory)
			continue;
		for (const char *const *seed = subject->seeds; seed && *seed; seed++)
			sow((struct bytes){ (const uint8_t *)*seed, strlen(*seed) });
		if (subject->make_seeds)
			subject->make_seeds();
	}
	return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct bytes input = { data, size };

	require(subject_count > 0);

	const struct subject *subject = &subjects[take_byte(&input) % subject_count];

	if (size == 0)
		return 0;
	if (subject->read) {
		subject->read(input);
		return 0;
	}

	char *text = strndup((const char *)input.data, input.size);

	text_mend(text);
	subject->read_text(text);
	free(text);
	return 0;
}
