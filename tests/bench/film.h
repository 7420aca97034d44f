/* The clip that the benchmarks play: real footage as 720p H.264, with no frame repeated. */
#pragma once

#define FILM_FRAMES 280
#define FILM_ITEM "{'type': 'media', 'media': 'film', 'fit': 'stretch'}"

/* The path of the footage, which only Debian 12's python3-imageio has, or else of a stand-in. */
const char *film_source(void);
/* Encodes it at this frame rate, uploads it to the rig's server as "film", and gives its path. */
const char *film_upload(int fps);
