/* The user's certificate. libmicrohttpd's callback has no context, so a process has only one. */
#pragma once

#include <gnutls/abstract.h>

#include "proto/base/error.h"

#define TLS_PRIORITIES "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2"

/* Both are PEM files, and may be the same one. The paths must last until tls_close(). */
bool tls_open(const char *certificate_path, const char *key_path, struct error *err);
void tls_close(void);

/* For each handshake. Gives what the files hold now, or else the last pair that was sound. */
gnutls_certificate_retrieve_function3 tls_retrieve;
