// The texts whose passages are sought, end to end, and in the form of the corpus. A passage is made
// of whole units: characters, or under a fold clusters.
#pragma once

#include <cstdint>
#include <occur/index.hpp>
#include <occur/passages.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fold/folded_text.hpp"

namespace occur::passages {

class Texts {
 public:
  Texts(const Rows& rows, const IndexForm& form);

  /// Positions count in these bytes.
  [[nodiscard]] std::string_view bytes() const {
    return folded_ ? folded_->window().bytes : std::string_view(copy_);
  }
  [[nodiscard]] std::size_t rows() const { return starts_.size() - 1; }
  [[nodiscard]] std::size_t start_of(std::size_t row) const { return starts_[row]; }
  [[nodiscard]] std::string_view row(std::size_t row) const {
    return bytes().substr(starts_[row], starts_[row + 1] - starts_[row]);
  }
  [[nodiscard]] std::size_t longest_row() const { return longest_row_; }

  /// The unit that holds a position of a row. `hint` is as for OffsetMap::piece_at.
  [[nodiscard]] Range unit_at(std::size_t row, std::size_t position, std::size_t& hint) const;

  /// The bytes of a row, as it was given, that some whole units stand for.
  [[nodiscard]] Range original_of(std::size_t row, Range units) const;

 private:
  [[nodiscard]] const OffsetMap& map() const { return folded_ ? folded_->map() : map_of_copy_; }

  std::string copy_;
  OffsetMap map_of_copy_;
  std::optional<fold::FoldedText> folded_;
  std::vector<std::uint32_t> starts_{0};
  std::vector<std::uint32_t> original_starts_{0};
  std::size_t longest_row_ = 0;
};

}  // namespace occur::passages
