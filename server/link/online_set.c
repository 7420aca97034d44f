#include "server/link/online_set.h"

json_t *online_set_create(const struct peers *peers)
{
	json_t *online = json_object();

	for (size_t i = 0; i < peers->all.count; i++)
		if (peers->all.at[i]->status.online)
			json_object_set_new(online, peers->all.at[i]->name, json_true());
	return online;
}

int online_set_count(const json_t *online, const struct wall *wall)
{
	int count = 0;

	for (size_t i = 0; i < wall->panels.count; i++)
		count +=
			wall->panels.at[i].node && json_object_get(online, wall->panels.at[i].node);
	return count;
}
