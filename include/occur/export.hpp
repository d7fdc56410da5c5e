#pragma once

// Marks what a shared build exports. Everything else is hidden. A nested class would be exported
// along with its owner, so private state lives in classes in `detail`. C includes this file too.
#if !defined(OCCUR_BUILDING_SHARED)
#define OCCUR_EXPORT
#elif defined(_WIN32)
#define OCCUR_EXPORT __declspec(dllexport)
#else
#define OCCUR_EXPORT __attribute__((visibility("default")))
#endif
