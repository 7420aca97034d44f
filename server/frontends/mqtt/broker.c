#include "server/frontends/mqtt/broker.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/socket.h>
#include <unistd.h>

#include "proto/base/text.h"
#include "proto/os/file.h"

#define KEEPALIVE_S 20
#define PASSWORD_MAX_BYTES 8192

static bool skip(const char **text, const char *start)
{
	bool found = strncasecmp(*text, start, strlen(start)) == 0;

	*text += found ? strlen(start) : 0;
	return found;
}

static bool read_address(struct broker *broker, const char *text, struct error *err)
{
	broker->tls = !skip(&text, "mqtt://") && skip(&text, "mqtts://");

	bool bracketed = skip(&text, "[");
	size_t length = strcspn(text, bracketed ? "]@" : ":/@ ");
	const char *rest = text + length;
	bool ok = length > 0 && length < sizeof broker->host && (!bracketed || skip(&rest, "]"));
	int64_t port = broker->tls ? 8883 : 1883;

	snprintf(broker->host, sizeof broker->host, "%.*s", (int)length, text);
	ok = ok && (!*rest || (skip(&rest, ":") && text_to_int(rest, &port)));
	broker->port = (int)port;
	/* It is not quoted, since people put passwords in such addresses. */
	return (ok && port >= 1 && port <= UINT16_MAX) ||
		error_set(err, ERROR_INVALID,
			"mqtt is not a broker's address. Use mqtt://HOST[:PORT] or mqtts://HOST[:PORT], "
			"with any account in mqtt-user and mqtt-password-file.");
}

static bool read_password(struct broker *broker, const char *path, struct error *err)
{
	size_t size;
	char *text = file_read(path, PASSWORD_MAX_BYTES, &size, err);
	const char *start = text;

	if (!text)
		return false;
	skip(&start, "\xef\xbb\xbf");

	size_t length = strcspn(start, "\r\n");
	bool ok = strlen(text) == size && length > 0 &&
		!start[length + strspn(start + length, "\r\n")];

	broker->password = xasprintf("%.*s", (int)length, start);
	free(text);
	return ok ||
		error_set(err, ERROR_INVALID,
			"%s is not one line of UTF-8. Save the password alone in it.", path);
}

bool broker_init(struct broker *broker, const struct mqtt_options *options, struct error *err)
{
	*broker = (struct broker){ .options = options };
	if (!read_address(broker, options->broker, err))
		return false;
	if (options->ca_file && !broker->tls)
		return error_set(err, ERROR_INVALID,
			"mqtt-ca-file is given, but the address is not mqtts://. Change one of them.");
	if (options->ca_file && access(options->ca_file, R_OK) != 0)
		return file_error(err, "read", options->ca_file);
	if (options->password && options->password_file)
		return error_set(err, ERROR_INVALID,
			"Both mqtt-password and mqtt-password-file are given. Keep one of them.");
	if ((options->password || options->password_file) && !options->user)
		return error_set(
			err, ERROR_INVALID, "The broker's password has no mqtt-user. Add it.");
	if (options->password)
		broker->password = xstrdup(options->password);
	return !options->password_file || read_password(broker, options->password_file, err);
}

void broker_finish(struct broker *broker)
{
	free(broker->password);
}

int broker_dial(const struct broker *broker, struct mosquitto *client)
{
	const struct mqtt_options *options = broker->options;
	int code = mosquitto_username_pw_set(client, options->user, broker->password);

	if (!code && options->ca_file)
		code = mosquitto_tls_set(client, options->ca_file, NULL, NULL, NULL, NULL);
	else if (!code && broker->tls)
		code = mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
	if (code)
		return code;
	return mosquitto_connect_bind_async(client, broker->host, broker->port, KEEPALIVE_S,
		broker->ipv4_only ? "0.0.0.0" : NULL);
}

bool broker_has_hung_up(struct mosquitto *client)
{
	char byte;
	ssize_t size = recv(mosquitto_socket(client), &byte, 1, MSG_PEEK | MSG_DONTWAIT);

	return size == 0 || (size < 0 && errno != EAGAIN);
}
