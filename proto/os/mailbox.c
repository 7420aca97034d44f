#include "proto/os/mailbox.h"

void inbox_add(struct inbox *inbox, struct inbox_entry *entry)
{
	struct inbox_entry *newest = inbox->newest;

	do
		entry->next = newest;
	while (!atomic_compare_exchange_weak(&inbox->newest, &newest, entry));
}

struct inbox_entry *inbox_take(struct inbox *inbox)
{
	struct inbox_entry *rest = atomic_exchange(&inbox->newest, NULL), *oldest = NULL;

	for (struct inbox_entry *entry; (entry = inbox_next(&rest)); oldest = entry)
		entry->next = oldest;
	return oldest;
}
