#pragma once

// Marks what a shared build exports. Everything else is hidden. A nested class is exported with its
// owner, so private state is a class in `detail`.
#ifdef OCCUR_BUILDING_SHARED
#define OCCUR_EXPORT __attribute__((visibility("default")))
#else
#define OCCUR_EXPORT
#endif
