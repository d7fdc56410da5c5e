#pragma once

// Marks what a shared build exports. Everything else is hidden.
#ifdef OCCUR_BUILDING_SHARED
#define OCCUR_EXPORT __attribute__((visibility("default")))
#else
#define OCCUR_EXPORT
#endif
