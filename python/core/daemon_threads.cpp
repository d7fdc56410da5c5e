// While it exits, Python before 3.14 ends a daemon thread that asks for the GIL with pthread_exit.
// That can happen wherever this module takes the GIL back or runs Python code, which even an
// allocation may do. With glibc it unwinds the thread's stack, and the module's destructors would
// then abort the process, or touch Python's objects without the GIL.
//
// The unwinder asks the C++ personality routine what to do at each frame. The linker sends this
// module's frames here instead, so the thread sleeps until the exit before any of them is unwound.
#ifdef OCCUR_WRAPS_PERSONALITY

#include <unistd.h>
#include <unwind.h>

#include <cstdint>

namespace {

[[noreturn]] void sleep_for_good() {
  while (true) ::pause();
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming): the linker's names
extern "C" {
#ifdef __ARM_EABI__
_Unwind_Reason_Code __real___gxx_personality_v0(_Unwind_State, void*, void*);
_Unwind_Reason_Code __wrap___gxx_personality_v0(_Unwind_State state, void* exception,
                                                void* context) {
  if ((state & _US_FORCE_UNWIND) != 0) sleep_for_good();
  return __real___gxx_personality_v0(state, exception, context);
}
#else
_Unwind_Reason_Code __real___gxx_personality_v0(int, _Unwind_Action, std::uint64_t, void*, void*);
_Unwind_Reason_Code __wrap___gxx_personality_v0(int version, _Unwind_Action actions,
                                                std::uint64_t language, void* exception,
                                                void* context) {
  if ((actions & _UA_FORCE_UNWIND) != 0) sleep_for_good();
  return __real___gxx_personality_v0(version, actions, language, exception, context);
}
#endif
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

#endif
