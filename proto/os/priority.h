/* Who gets the processor first. Each call acts on its thread, and on those that it starts later. */
#pragma once

/* Puts work with a deadline ahead of the machine's other work, if allowed. Gives the old nice. */
int priority_raise(void);
void priority_restore(int old_nice);
/* The thread keeps its share, but no longer takes the core from whoever wakes it. */
void priority_batch(void);
