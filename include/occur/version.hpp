#pragma once

#include <occur/export.hpp>
#include <string_view>

namespace occur {

/// The library's version, as MAJOR.MINOR.PATCH.
[[nodiscard]] OCCUR_EXPORT std::string_view version() noexcept;

/// The instruction set that searches use: the best one of this processor, capped by the
/// environment variable OCCUR_ISA. Throws std::invalid_argument if that names no instruction set;
/// searches ignore such a value.
[[nodiscard]] OCCUR_EXPORT std::string_view instruction_set();

}  // namespace occur
