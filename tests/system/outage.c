#include "tests/system/outage.h"

#include <signal.h>

#include "tests/system/cable.h"
#include "tests/system/rig.h"

static void kill_server(void)
{
	rig_stop(&rig.server, SIGKILL);
}

static void stop_server(void)
{
	child_suspend(&rig.server);
}

static void continue_server(void)
{
	kill(rig.server.pid, SIGCONT);
}

static void silence_cable(void)
{
	cable_set(CABLE_SILENT);
}

static void refuse_cable(void)
{
	cable_set(CABLE_REFUSED);
}

static void mend_cable(void)
{
	cable_set(CABLE_WHOLE);
}

const struct outage outages[OUTAGE_COUNT] = {
	[OUTAGE_KILLED] = { "the server is killed", kill_server, rig_start },
	[OUTAGE_STOPPED] = { "the server hangs", stop_server, continue_server },
	[OUTAGE_SILENT] = { "the link goes silent", silence_cable, mend_cable },
	[OUTAGE_REFUSED] = { "the link's connections close", refuse_cable, mend_cable },
};
