#include <occur/version.hpp>

namespace occur {

std::string_view version() noexcept { return OCCUR_VERSION; }

}  // namespace occur
