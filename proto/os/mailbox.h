/*
 * Two ways to hand objects to another thread with no lock, so that neither side can be held up by
 * the other losing its core. Both start as zeros.
 */
#pragma once

#include <stdatomic.h>
#include <stddef.h>

/* Keeps only the newest object. It has one reader. */
struct mailbox {
	const void *_Atomic object;
};

/* Takes the object. Gives back the one before, if the reader never took it, or NULL. */
static inline const void *mailbox_put(struct mailbox *mailbox, const void *object)
{
	return atomic_exchange(&mailbox->object, object);
}

/* NULL if nothing new has come. */
static inline const void *mailbox_take(struct mailbox *mailbox)
{
	return atomic_exchange(&mailbox->object, NULL);
}

/* The first member of whatever goes in an inbox. */
struct inbox_entry {
	struct inbox_entry *next;
};

/* Keeps every entry. Any number of threads may add. */
struct inbox {
	struct inbox_entry *_Atomic newest;
};

void inbox_add(struct inbox *inbox, struct inbox_entry *entry);
/* Empties it, and gives a list with the oldest first. */
struct inbox_entry *inbox_take(struct inbox *inbox);

/* Takes the first entry off such a list. NULL at its end. */
static inline void *inbox_next(struct inbox_entry **list)
{
	struct inbox_entry *first = *list;

	if (first)
		*list = first->next;
	return first;
}
