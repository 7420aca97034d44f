/* Prints the route table, for the test that holds the API's description against it. */
#include <stdio.h>

#include "server/api/guard.h"

int main(void)
{
	for (const struct route *route = routes; route->path; route++)
		printf("%s %s %s %s %s\n", route->method, route->path,
			route->access == ACCESS_PUBLIC ? "public" : role_names[guard_role(route)],
			route->body == BODY_NONE ? "-" : "body", route->query ? route->query : "");
	return 0;
}
