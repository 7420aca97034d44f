/* A count of an object's holders. Any thread may hold or release. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>

/* All zeros is one holder: whoever made the object. */
struct ref {
	atomic_int others;
};

/* Holding does not change what an object means, so these take one that is const. */
static inline void ref_hold(const struct ref *ref)
{
	atomic_fetch_add(&((struct ref *)ref)->others, 1);
}

/* True for the last holder, who must free the object. */
static inline bool ref_release(const struct ref *ref)
{
	return atomic_fetch_sub(&((struct ref *)ref)->others, 1) == 0;
}

/* False means that the caller is the only holder, and may change the object. */
static inline bool ref_is_shared(const struct ref *ref)
{
	return atomic_load(&((struct ref *)ref)->others) > 0;
}
