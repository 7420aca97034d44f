/* Uploaded files. Each is stored under the SHA-256 of its bytes, so no name becomes a path. */
#pragma once

#include "server/resource/show.h"
#include "server/store/digest.h"

/* Makes the directory, and removes the uploads that a crash left unfinished. */
bool files_prepare(const char *directory, struct error *err);
/* Removes the files that `from` keeps and `to` does not. */
void files_prune(const char *directory, const struct show *from, const struct show *to);
/* Removes every stored file that the show does not keep. Uploads on their way in stay. */
void files_sweep(const char *directory, const struct show *show);
void files_remove_prefixed(const char *directory, const char *prefix);
size_t files_count(const char *directory);

/* A new object whose keys are the digests of the show's files. */
json_t *files_of(const struct show *show);
/* A resource that keeps the file, given a value of that object. */
const struct resource *files_owner(const struct show *show, const json_t *place);

/* A file on its way in. */
struct upload;

struct upload *upload_create(const char *directory, struct error *err);
/* Accepts NULL. Removes the file unless it was kept. */
void upload_destroy(struct upload *upload);
bool upload_write(struct upload *upload, struct bytes bytes, struct error *err);
/* Syncs what was written. After that the digest is known, and the file can be read and kept. */
bool upload_finish(struct upload *upload, struct error *err);
bool upload_keep(struct upload *upload, struct error *err);

const char *upload_path(const struct upload *upload);
const char *upload_digest(const struct upload *upload);
int64_t upload_size(const struct upload *upload);
