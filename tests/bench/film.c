#include "tests/bench/film.h"

#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/bench/usage.h"
#include "tests/support/sample.h"
#include "tests/system/client.h"

#define COCKATOO "/usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4"

const char *film_source(void)
{
	if (access(COCKATOO, R_OK) == 0)
		return COCKATOO;
	puts("There is no cockatoo.mp4 here, so a made-up clip stands in. Its figures will differ.");
	return sample_footage();
}

const char *film_upload(int fps)
{
	static struct child ffmpeg;
	const char *path = scratch_path("film.mp4");
	int status = 0;

	TOOL_START(&ffmpeg, "ffmpeg", "-nostdin", "-y", "-v", "error", "-r", text_of("%d", fps),
		"-i", film_source(), "-an", "-c:v", "libx264", "-preset", "veryfast", "-pix_fmt",
		"yuv420p", path);
	if (waitpid(ffmpeg.pid, &status, 0) < 0 || status != 0)
		fail_now("ffmpeg cannot make the clip:\n%s", child_output(&ffmpeg));
	upload_file("film", path);
	return path;
}
