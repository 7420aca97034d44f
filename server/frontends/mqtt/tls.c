#include "server/frontends/mqtt/tls.h"

#include <errno.h>
#include <gnutls/gnutls.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

/* For the connection, and again for the handshake. The server cannot stop meanwhile. */
#define PATIENCE_S 2

/* The first that applies is told. */
static const struct flaw {
	unsigned status;
	const char *words;
} flaws[] = {
	{ GNUTLS_CERT_SIGNER_NOT_FOUND,
		"is not signed by a trusted authority. Give the authority's in mqtt-ca-file." },
	{ GNUTLS_CERT_EXPIRED, "has expired. Renew it, or check this machine's clock." },
	{ GNUTLS_CERT_NOT_ACTIVATED, "is not valid yet. Check this machine's clock." },
	{ GNUTLS_CERT_UNEXPECTED_OWNER,
		"is for another host. Use the name that it has, or add this one to it." },
	{ GNUTLS_CERT_INSECURE_ALGORITHM, "is signed in a way that is no longer safe. Renew it." },
	{ GNUTLS_CERT_INVALID, "cannot be verified. Check its chain, and mqtt-ca-file." },
};

/* To the address that the library tried. Gives -1 on failure. */
static int open_socket(const struct broker *broker, struct error *fault)
{
	struct addrinfo *found, hints = { .ai_socktype = SOCK_STREAM };
	struct timeval patience = { .tv_sec = PATIENCE_S };
	char port[8];

	hints.ai_family = broker->ipv4_only ? AF_INET : AF_UNSPEC;
	snprintf(port, sizeof port, "%d", broker->port);
	if (getaddrinfo(broker->host, port, &hints, &found) != 0)
		return -1;

	int fd = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);

	if (fd >= 0 &&
		(setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience) != 0 ||
			connect(fd, found->ai_addr, found->ai_addrlen) != 0)) {
		error_format(fault, ERROR_UNAVAILABLE, "It cannot be reached: %s.",
			strerror(errno == EINPROGRESS ? ETIMEDOUT : errno));
		close(fd);
		fd = -1;
	}
	freeaddrinfo(found);
	return fd;
}

static void judge(gnutls_session_t tls, const char *host, bool shook, struct error *fault)
{
	unsigned status = 0;
	bool has_certificate = gnutls_certificate_verify_peers3(tls, host, &status) == 0;

	for (size_t i = 0; has_certificate && i < ARRAY_LEN(flaws); i++) {
		if (status & flaws[i].status) {
			error_format(
				fault, ERROR_UNAVAILABLE, "Its certificate %s", flaws[i].words);
			return;
		}
	}
	if (gnutls_certificate_client_get_request_status(tls))
		error_format(fault, ERROR_UNAVAILABLE,
			"It asks for a client certificate, and Lampwall has none. Use a port that "
			"takes a password.");
	else if (!shook)
		error_format(fault, ERROR_UNAVAILABLE,
			"It does not complete a TLS handshake. Check the port, or use mqtt://.");
}

static void shake_hands(
	const struct broker *broker, gnutls_certificate_credentials_t trust, struct error *fault)
{
	int fd = open_socket(broker, fault), code;
	gnutls_session_t tls;

	if (fd < 0)
		return;
	if (gnutls_init(&tls, GNUTLS_CLIENT | GNUTLS_NO_SIGNAL) == 0) {
		gnutls_set_default_priority(tls);
		gnutls_credentials_set(tls, GNUTLS_CRD_CERTIFICATE, trust);
		gnutls_server_name_set(tls, GNUTLS_NAME_DNS, broker->host, strlen(broker->host));
		gnutls_transport_set_int(tls, fd);
		gnutls_handshake_set_timeout(tls, PATIENCE_S * 1000);
		do
			code = gnutls_handshake(tls);
		while (code < 0 && !gnutls_error_is_fatal(code));
		if (code != GNUTLS_E_TIMEDOUT)
			judge(tls, broker->host, code == 0, fault);
		gnutls_deinit(tls);
	}
	close(fd);
}

void tls_explain(const struct broker *broker, struct error *fault)
{
	const char *ca_file = broker->options->ca_file;
	gnutls_certificate_credentials_t trust;

	if (gnutls_certificate_allocate_credentials(&trust) != 0)
		return;

	int count = ca_file
		? gnutls_certificate_set_x509_trust_file(trust, ca_file, GNUTLS_X509_FMT_PEM)
		: gnutls_certificate_set_x509_system_trust(trust);

	if (ca_file && count <= 0)
		error_format(fault, ERROR_UNAVAILABLE,
			"No certificate can be read from %s. Give mqtt-ca-file in PEM.", ca_file);
	else
		shake_hands(broker, trust, fault);
	gnutls_certificate_free_credentials(trust);
}
