#include "server/store/reserve.h"

#include <fcntl.h>
#include <unistd.h>

#include "proto/base/util.h"

#define PORTION ((off_t)65536)
#define PORTIONS 8

void reserve_fill(int *fd, const char *directory)
{
	if (*fd < 0)
		*fd = open(directory, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600);
	if (*fd < 0)
		return;
	for (off_t size = lseek(*fd, 0, SEEK_END);
		size < PORTIONS * PORTION && posix_fallocate(*fd, size, PORTION) == 0;)
		size += PORTION;
}

bool reserve_spend(int fd)
{
	off_t size = fd < 0 ? 0 : lseek(fd, 0, SEEK_END);

	return size > 0 && ftruncate(fd, MAX(size - PORTION, 0)) == 0;
}
