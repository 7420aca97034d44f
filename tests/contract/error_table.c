/* Prints each error code and its status, for errors.test.js. */
#include <stdio.h>

#include "proto/base/error.h"

int main(void)
{
	for (enum error_code code = ERROR_NONE + 1; code < ERROR_CODE_COUNT; code++)
		printf("%s %d\n", error_name(code), error_status(code));
	return 0;
}
