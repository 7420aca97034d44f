#include "tests/bench/film.h"

#include <sys/wait.h>

#include "tests/bench/usage.h"
#include "tests/system/client.h"

const char *film_upload(int fps)
{
	static struct child ffmpeg;
	const char *path = scratch_path("film.mp4");
	int status = 0;

	TOOL_START(&ffmpeg, "ffmpeg", "-nostdin", "-y", "-v", "error", "-r", text_of("%d", fps),
		"-i", COCKATOO, "-an", "-c:v", "libx264", "-preset", "veryfast", "-pix_fmt",
		"yuv420p", path);
	if (waitpid(ffmpeg.pid, &status, 0) < 0 || status != 0)
		fail_now("ffmpeg cannot make the clip:\n%s", child_output(&ffmpeg));
	upload_file("film", path);
	return path;
}
