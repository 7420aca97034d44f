/* lampwall-server: starts each stage in turn, waits for a signal, and stops them in reverse. */
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>

#include "proto/base/log.h"
#include "proto/os/priority.h"
#include "proto/os/settings.h"
#include "proto/os/watchdog.h"
#include "server/api/api.h"
#include "server/control/reset.h"
#include "server/demo.h"
#include "server/frontends/frontends.h"
#include "server/http/listen.h"
#include "server/http/tls.h"
#include "server/media/clip_pool.h"
#include "server/recordings/standby_builder.h"
#include "server/render/failures.h"
#include "server/text/fonts.h"

struct options {
	const char *data, *http, *link;
	const char *tls_cert, *tls_key, *reset_password;
	struct setting_list trusted_proxies, allowed_origins;
	struct http_options web;
	int lead_ms, keep_plays_days;
	struct frontends_options frontends;
	bool demo;
};

static const struct setting setting_table[] = {
	{ "data", "DIR", "where the show and the keys are kept; made if missing",
		.offset = offsetof(struct options, data) },
	{ "http", "HOST:PORT", "where the API and the dashboard listen", "127.0.0.1:8080",
		.offset = offsetof(struct options, http) },
	{ "tls-cert", "FILE", "serve HTTPS with this PEM certificate, followed by its chain",
		.offset = offsetof(struct options, tls_cert) },
	{ "tls-key", "FILE", "the certificate's private key, as PEM",
		.offset = offsetof(struct options, tls_key) },
	{ "trusted-proxy", "ADDRESS", "believe this reverse proxy about its clients; repeatable",
		.kind = SETTING_LIST, .offset = offsetof(struct options, trusted_proxies) },
	{ "allow-origin", "ORIGIN", "let pages there call the API with a token; repeatable",
		.kind = SETTING_LIST, .offset = offsetof(struct options, allowed_origins) },
	{ "idle-seconds", "SECONDS", "how long an HTTP client may keep the server waiting", "30",
		SETTING_NUMBER, offsetof(struct options, web.idle_seconds), .min = 2, .max = 3600 },
	{ "link", "tcp://HOST:PORT", "where nodes connect", "tcp://127.0.0.1:5570",
		.offset = offsetof(struct options, link) },
	{ "lead-ms", "MS", "how early frames are sent; raise it on a slow network", "40",
		SETTING_NUMBER, offsetof(struct options, lead_ms), .min = 5, .max = 500 },
	{ "keep-plays-days", "DAYS", "how long proof of play is kept", "90", SETTING_NUMBER,
		offsetof(struct options, keep_plays_days), .min = 1, .max = 3660 },
	FRONTENDS_SETTINGS(struct options),
	{ "reset-password", "USER", "print a new password for this user, and exit",
		.offset = offsetof(struct options, reset_password) },
	{ "demo", NULL, "run a wall of simulated boards, and print a sign-in link",
		.kind = SETTING_SWITCH, .offset = offsetof(struct options, demo) },
};

static const struct program_settings settings = {
	.program = "lampwall-server",
	.usage = "Usage: lampwall-server --data DIR [FLAG...]\n"
		 "       lampwall-server --demo [FLAG...]\n\n"
		 "Plays playlists on LED walls, and serves their API and dashboard.\n"
		 "It listens on this machine alone until given another address, such as 0.0.0.0.\n",
	.table = setting_table,
	.count = ARRAY_LEN(setting_table),
};

struct server {
	struct listener listener;
	struct worker *jobs;   /* for work that waits on the disk */
	struct worker *timers; /* for work that never waits */
	struct home *home;
	struct render_context render;
	struct standby_builder *builder;
	struct gate gate;
	struct api api;
	struct frontends frontends;
	struct http *http;
};

/* The threads that carry pixels, ZeroMQ's and the decoders among them, go ahead of the API's. */
static bool start_playing(
	struct server *server, const char *endpoint, int64_t lead_us, struct error *err)
{
	struct api *api = &server->api;
	int old_nice = priority_raise();

	api->link = link_create(
		endpoint, api->home, api->control, server->jobs, lead_us * NS_PER_US, err);
	if (api->link) {
		api->frame_loop = frame_loop_create(api->control, api->link, server->jobs,
			(struct playout_options){ &system_clocks, server->render.fonts,
				api->play_log, .lead_us = lead_us });
		api->live = live_create(api->control, api->frame_loop, err);
	}
	priority_restore(old_nice);
	return api->live != NULL;
}

static bool start(struct server *server, const struct options *options, struct error *err)
{
	struct api *api = &server->api;
	int64_t lead_us = options->lead_ms * US_PER_MS;

	if (options->web.secure && !tls_open(options->tls_cert, options->tls_key, err))
		return false;
	if (!listener_open(&server->listener, options->http, err))
		return false;
	api->home = server->home = home_open(options->data, err);
	if (!api->home)
		return false;
	server->jobs = worker_create("jobs");
	server->timers = worker_create("timers");
	server->render.clips = clip_pool_create(api->home->files_directory, server->timers);
	server->render.failures = failures_create(FAILURE_RETRY_NS);
	server->render.files_directory = api->home->files_directory;
	server->render.fonts = fonts_create(err);
	if (!server->render.fonts)
		return false;
	fonts_add_drawing(server->render.fonts, draw_pool_size());
	api->control = control_create((struct control_options){ api->home, &server->render,
					      server->jobs, &system_clocks, lead_us },
		err);
	if (!api->control)
		return false;
	api->play_log = play_log_create(
		api->home->directory, options->keep_plays_days, server->jobs, server->timers, err);
	if (!api->play_log || !start_playing(server, options->link, lead_us, err))
		return false;
	server->builder = standby_builder_create(api->control, api->link);
	if (!frontends_open(
		    &server->frontends, &options->frontends, api->control, api->frame_loop, err))
		return false;
	pthread_mutex_init(&server->gate.mutex, NULL);
	api->gate = &server->gate;
	api->lanes = lanes_create();
	api->node_reports = node_reports_create();
	server->http = http_create(
		server->listener.socket, &options->web, server->timers, &api_handler, api, err);
	return server->http != NULL;
}

static void stop(struct server *server)
{
	http_destroy(server->http);
	lanes_destroy(server->api.lanes);
	node_reports_destroy(server->api.node_reports);
	tls_close();
	frontends_close(&server->frontends);
	live_destroy(server->api.live);
	standby_builder_destroy(server->builder);
	frame_loop_destroy(server->api.frame_loop);
	play_log_destroy(server->api.play_log);
	link_destroy(server->api.link);
	control_destroy(server->api.control);
	failures_destroy(server->render.failures);
	clip_pool_destroy(server->render.clips);
	fonts_destroy(server->render.fonts);
	worker_destroy(server->timers);
	worker_destroy(server->jobs);
	home_close(server->home);
}

/* A service manager hears from us for as long as the frame loop turns. */
static void await_signal(const struct server *server, const sigset_t *stoppers)
{
	struct watchdog watchdog;

	watchdog_start(&watchdog, clock_monotonic_ns());

	struct timespec nap = { watchdog.interval_ns / NS_PER_S, watchdog.interval_ns % NS_PER_S };

	while (sigtimedwait(stoppers, NULL, watchdog.interval_ns ? &nap : NULL) < 0)
		if (watchdog_is_due(&watchdog, clock_monotonic_ns()) &&
			frame_loop_has_turned(server->api.frame_loop))
			watchdog_ping(&watchdog);
}

static bool serve(const struct options *options, struct error *err)
{
	struct server server = { 0 };
	sigset_t stoppers;

	/* Blocked before any thread starts, so that only await_signal() sees them. */
	sigemptyset(&stoppers);
	sigaddset(&stoppers, SIGINT);
	sigaddset(&stoppers, SIGTERM);
	pthread_sigmask(SIG_BLOCK, &stoppers, NULL);
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	umask(0077);
	/* Each arena keeps a freed canvas or two, and by default there are eight for each core. */
	mallopt(M_ARENA_MAX, 4);

	bool ok = start(&server, options, err);

	if (ok) {
		printf("http: %s://%s\nlink: %s\n", options->web.secure ? "https" : "http",
			server.listener.address, link_endpoint(server.api.link));
		fflush(stdout);
		await_signal(&server, &stoppers);
	}
	stop(&server);
	return ok;
}

static bool reset_password(const struct options *options, struct error *err)
{
	char password[RESET_PASSWORD_SIZE];

	umask(0077);
	if (!reset_request(options->data, options->reset_password, password, err))
		return false;
	puts(password);
	return true;
}

static enum settings_outcome read_options(
	struct options *options, int argc, char **argv, struct error *err)
{
	enum settings_outcome outcome = settings_read(&settings, options, argc, argv, err);

	options->web.secure = options->tls_cert || options->tls_key;
	if (outcome == SETTINGS_RUN &&
		(!proxies_parse(&options->web.proxies, &options->trusted_proxies, err) ||
			!origins_parse(&options->web.origins, &options->allowed_origins, err)))
		return SETTINGS_REFUSED;
	return outcome;
}

int main(int argc, char **argv)
{
	struct options options = { 0 };
	struct error err;

	log_set_name(settings.program);

	enum settings_outcome outcome = read_options(&options, argc, argv, &err);

	if (outcome == SETTINGS_ANSWERED)
		return 0;
	if (outcome == SETTINGS_RUN && options.demo && !demo_run(options.data, argc, argv, &err)) {
		log_error("%s", err.message);
		return 1;
	}
	if (outcome == SETTINGS_REFUSED || !options.data) {
		log_error("%s",
			outcome == SETTINGS_REFUSED
				? err.message
				: "--data is missing. Name the directory to keep the show in.");
		return 2;
	}
	if (options.reset_password ? reset_password(&options, &err) : serve(&options, &err))
		return 0;
	log_error("%s", err.message);
	return 1;
}
