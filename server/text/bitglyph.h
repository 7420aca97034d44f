/* A pixel font's glyph as JSON: {"rows": ["..#..", …], "advance": 6, "left": 0}. */
#pragma once

#include "server/text/bitfont.h"

/* ERROR_NOT_FOUND unless the font has it. */
bool bitglyph_need(const struct bitfont *font, uint32_t code, struct error *err);
json_t *bitglyph_write(const struct bitfont *font, const struct bitglyph *glyph);
/* Adds or replaces the glyph. On failure the font is as it was. */
bool bitglyph_read(struct bitfont *font, uint32_t code, json_t *value, struct error *err);
/* Reads U+0041, 0x41, 65, or a character that is not a digit. `what` names it in the error. */
bool code_point_parse(const char *text, const char *what, uint32_t *code, struct error *err);
/* Refuses a control character, which a range may span but no font has. */
bool code_point_check_drawn(uint32_t code, struct error *err);
