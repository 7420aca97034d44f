/* From a picture's 8-bit codes to shares of light. */
#pragma once

#include "proto/util.h"

struct gamma_table {
	uint16_t duty[3][256]; /* for red, green and blue */
};

/* Gamma 2.2, with code 255 at `peak`. A lower peak dims in linear light. */
void gamma_table_fill(struct gamma_table *table, double peak);
