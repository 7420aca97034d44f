#include "server/http/tls.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "proto/base/log.h"
#include "proto/os/file.h"

#define PEM_MAX_BYTES 65536
#define CHAIN_MAX 16

/* The text of the two files. */
struct pair {
	char *chain, *key;
};

/* The same, as a handshake needs it. */
struct credentials {
	gnutls_pcert_st *chain;
	unsigned length;
	gnutls_privkey_t key;
};

static struct {
	pthread_mutex_t mutex;
	const char *certificate_path, *key_path;
	struct pair in_use;
	struct error complaint; /* the last, so that each is logged once */
} tls = { .mutex = PTHREAD_MUTEX_INITIALIZER };

static gnutls_datum_t *datum_of(char *text, gnutls_datum_t *datum)
{
	*datum = (gnutls_datum_t){ (unsigned char *)text, strlen(text) };
	return datum;
}

static void pair_free(struct pair pair)
{
	free(pair.chain);
	free(pair.key);
}

static void credentials_free(struct credentials *credentials)
{
	for (unsigned i = 0; i < credentials->length; i++)
		gnutls_pcert_deinit(&credentials->chain[i]);
	free(credentials->chain);
	gnutls_privkey_deinit(credentials->key);
}

/* Call credentials_free() even after a failure. */
static bool decode(struct credentials *credentials, struct pair pair, struct error *err)
{
	unsigned length = CHAIN_MAX;
	gnutls_datum_t datum;

	*credentials = (struct credentials){ .chain = xcalloc(CHAIN_MAX, sizeof(gnutls_pcert_st)) };
	if (gnutls_pcert_list_import_x509_raw(credentials->chain, &length,
		    datum_of(pair.chain, &datum), GNUTLS_X509_FMT_PEM, 0) < 0)
		return error_set(err, ERROR_INVALID,
			"tls-cert: %s holds no certificate that can be read. Give a PEM file, with "
			"BEGIN CERTIFICATE in it.",
			tls.certificate_path);
	credentials->length = length;
	if (strstr(pair.key, "ENCRYPTED"))
		return error_set(err, ERROR_INVALID,
			"tls-key: %s has a passphrase. Make a copy without one: openssl pkey -in "
			"OLD -out NEW.",
			tls.key_path);
	return (gnutls_privkey_init(&credentials->key) == 0 &&
		       gnutls_privkey_import_x509_raw(credentials->key, datum_of(pair.key, &datum),
			       GNUTLS_X509_FMT_PEM, NULL, 0) == 0) ||
		error_set(err, ERROR_INVALID,
			"tls-key: %s holds no private key that can be read. Give a PEM file, with "
			"PRIVATE KEY in it.",
			tls.key_path);
}

static bool check_match(const struct credentials *credentials, struct error *err)
{
	uint8_t ids[2][64] = { 0 };
	size_t sizes[2] = { sizeof ids[0], sizeof ids[1] };
	gnutls_pubkey_t public_key = NULL;
	bool same = gnutls_pubkey_init(&public_key) == 0 &&
		gnutls_pubkey_import_privkey(public_key, credentials->key, 0, 0) == 0 &&
		gnutls_pubkey_get_key_id(public_key, 0, ids[0], &sizes[0]) == 0 &&
		gnutls_pubkey_get_key_id(credentials->chain->pubkey, 0, ids[1], &sizes[1]) == 0 &&
		memcmp(ids[0], ids[1], sizeof ids[0]) == 0;

	gnutls_pubkey_deinit(public_key);
	return same ||
		error_set(err, ERROR_INVALID,
			"The key in %s does not go with the first certificate in %s. Give the key "
			"that it was made with, and put this server's certificate first.",
			tls.key_path, tls.certificate_path);
}

/* It is served all the same: the clock may be wrong, and the wall must still start. */
static void warn_if_expired(const struct credentials *credentials)
{
	gnutls_x509_crt_t certificate;

	if (gnutls_pcert_export_x509(credentials->chain, &certificate) < 0)
		return;

	time_t expiry = gnutls_x509_crt_get_expiration_time(certificate);

	if (expiry != -1 && expiry < time(NULL))
		log_warn("The certificate in %s has expired. Renew it.", tls.certificate_path);
	gnutls_x509_crt_deinit(certificate);
}

static bool check(struct pair pair, struct error *err)
{
	struct credentials credentials;
	bool ok = decode(&credentials, pair, err) && check_match(&credentials, err);

	if (ok)
		warn_if_expired(&credentials);
	credentials_free(&credentials);
	return ok;
}

static bool read_pem(char **text, const char *setting, const char *path, struct error *err)
{
	size_t size;

	*text = file_read(path, PEM_MAX_BYTES, &size, err);
	return *text || error_prefix(err, "%s: ", setting);
}

static bool is_in_use(struct pair pair)
{
	return tls.in_use.chain && strcmp(pair.chain, tls.in_use.chain) == 0 &&
		strcmp(pair.key, tls.in_use.key) == 0;
}

/* Reading two small files costs less than the handshake, however they were replaced. */
static bool refresh(struct error *err)
{
	struct pair pair = { 0 };
	bool ok = read_pem(&pair.chain, "tls-cert", tls.certificate_path, err) &&
		read_pem(&pair.key, "tls-key", tls.key_path, err) &&
		(is_in_use(pair) || check(pair, err));

	pair_free(ok ? tls.in_use : pair);
	if (ok)
		tls.in_use = pair;
	return ok;
}

bool tls_open(const char *certificate_path, const char *key_path, struct error *err)
{
	if (!certificate_path || !key_path)
		return error_set(err, ERROR_INVALID,
			"--%s is missing. HTTPS needs both --tls-cert and --tls-key.",
			key_path ? "tls-cert" : "tls-key");
	tls.certificate_path = certificate_path;
	tls.key_path = key_path;
	return refresh(err);
}

void tls_close(void)
{
	pair_free(tls.in_use);
	tls.in_use = (struct pair){ 0 };
}

int tls_retrieve(gnutls_session_t session, const struct gnutls_cert_retr_st *info,
	gnutls_pcert_st **chain, unsigned *length, gnutls_ocsp_data_st **ocsp,
	unsigned *ocsp_length, gnutls_privkey_t *key, unsigned *flags)
{
	struct credentials credentials;
	struct error err = { 0 };

	pthread_mutex_lock(&tls.mutex);
	if (!refresh(&err) && strcmp(err.message, tls.complaint.message) != 0)
		log_warn("The certificate from before stays in use. %s", err.message);
	tls.complaint = err;

	bool ok = decode(&credentials, tls.in_use, &err);

	pthread_mutex_unlock(&tls.mutex);
	if (!ok) {
		credentials_free(&credentials);
		return -1;
	}
	*chain = credentials.chain;
	*length = credentials.length;
	*key = credentials.key;
	*ocsp = NULL;
	*ocsp_length = 0;
	*flags = GNUTLS_CERT_RETR_DEINIT_ALL;
	return 0;
}
