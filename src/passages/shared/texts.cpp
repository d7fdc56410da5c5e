#include "passages/shared/texts.hpp"

#include <algorithm>
#include <stdexcept>

#include "index/form.hpp"
#include "passages/common.hpp"

namespace occur::passages {
namespace {

std::uint32_t checked_text_size(std::uint64_t size) {
  if (size > max_shared_text_bytes) {
    throw std::length_error("the texts pass the limit of " +
                            std::to_string(max_shared_text_bytes >> 20) + " MiB, given or folded");
  }
  return static_cast<std::uint32_t>(size);
}

}  // namespace

Texts::Texts(const Rows& rows, const IndexForm& form) {
  std::uint64_t size = 0;
  for (std::size_t row = 0; row < rows.size(); ++row) size += rows[row].size();
  checked_text_size(size);
  if (form.fold == Fold::none) {
    copy_.reserve(static_cast<std::size_t>(size));
  } else {
    folded_.emplace(form.fold);
  }
  for (std::size_t number = 0; number < rows.size(); ++number) {
    const Window text{rows[number], original_starts_.back()};
    original_starts_.push_back(checked_text_size(text.end()));
    if (folded_) {
      // A text may grow elevenfold, so the limit is checked on the way.
      for (constexpr std::uint64_t stretch = 1 << 20; folded_->position() < text.end();) {
        folded_->fold(text, std::min(text.end(), folded_->position() + stretch));
        checked_text_size(folded_->end());
      }
    } else {
      index::append_as_stored(form, text, copy_, map_of_copy_);
    }
    starts_.push_back(checked_text_size(bytes().size()));
    longest_row_ = std::max(longest_row_, row(number).size());
  }
}

Range Texts::unit_at(std::size_t row, std::size_t position, std::size_t& hint) const {
  const Range changed = map().piece_at(position, hint).derived;
  if (changed.end - changed.begin > 1) return changed;
  const Range inner = character_at(this->row(row), position - starts_[row]);
  return {starts_[row] + inner.begin, starts_[row] + inner.end};
}

Range Texts::original_of(std::size_t row, Range units) const {
  const Range range = map().original_of(units);
  return {range.begin - original_starts_[row], range.end - original_starts_[row]};
}

}  // namespace occur::passages
