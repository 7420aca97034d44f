/*
 * Why TLS with the broker fails. libmosquitto gives only OpenSSL's text, which changes between
 * versions and may not hold the cause, so this makes a handshake of its own and sends nothing more.
 */
#pragma once

#include "server/frontends/mqtt/broker.h"

/* Rewords the fault if it finds a cause. It may take a few seconds. */
void tls_explain(const struct broker *broker, struct error *fault);
