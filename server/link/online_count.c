#include "server/link/online_count.h"

int online_count(struct link *link, const struct wall *wall)
{
	int online = 0;

	for (size_t i = 0; i < wall->panels.count; i++)
		online += wall->panels.at[i].node &&
			link_status(link, wall->panels.at[i].node).online;
	return online;
}
