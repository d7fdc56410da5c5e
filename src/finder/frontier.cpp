#include "finder/frontier.hpp"

#include <algorithm>
#include <cassert>

namespace occur::detail {

void Frontier::advance(const Window& window, std::uint64_t from, bool ends_openly) {
  assert(window.offset <= from);
  ends_openly_ = ends_openly;
  const bool needs_characters = !plan_.fold && (plan_.options.whole_words || plan_.caseless);
  const std::uint64_t to =
      window.end() - (needs_characters ? utf8::unfinished_size(window.bytes) : 0);
  const std::uint64_t earliest_open = to - std::min<std::uint64_t>(to, plan_.keys.longest());
  from = std::min(from, to);
  const std::uint64_t needed = std::max(from, earliest_open);
  const bool goes_on = needed <= end() && end() <= to && begin_ <= needed;
  if (goes_on) drop_before(from);
  if (!goes_on || (is_in_doubt_ && !has_read(window))) restart_at(needed);
  is_in_doubt_ = false;
  for (const char byte : spelled(window, {end(), to})) read(static_cast<std::uint8_t>(byte));
  asked_ = earliest_;
}

void Frontier::drop_before(std::uint64_t start) {
  earliest_ = first_from(start, earliest_);
  for (; begin_ < start; ++begin_) longest_keys_.pop_front();
}

/// Whether the window has, at [begin(), end()), the bytes that were read there before. Those bytes
/// are not stored, so they are known only if they are a prefix of a key, as they are at the cursor
/// after a pause. Comparing them is far faster than reading them again.
bool Frontier::has_read(const Window& window) const {
  const Prefixes::Prefix& prefix = prefixes_[earliest_];
  return prefix.length > 0 && prefix.length == end() - begin_ &&
         plan_.keys.bytes(prefix.first).starts_with(spelled(window, {begin_, end()}));
}

std::string Frontier::spelled(const Window& window, Range bytes) const {
  take_steps_over(static_cast<std::size_t>(bytes.end - bytes.begin));
  return plan_.spelled(window.bytes, static_cast<std::size_t>(bytes.begin - window.offset),
                       static_cast<std::size_t>(bytes.end - window.offset));
}

void Frontier::restart_at(std::uint64_t start) {
  begin_ = start;
  longest_keys_.clear();
  earliest_ = Prefixes::root;
}

void Frontier::read(std::uint8_t byte) {
  const Prefixes::NodeId next =
      prefixes_.extend(earliest_, byte, [&](const Prefixes::Prefix& ended) {
        if (ended.key != no_key) longest_key(end() - ended.length) = ended.key;
      });
  longest_keys_.push_back(no_key);
  earliest_ = next;
}

Prefixes::NodeId Frontier::first_from(std::uint64_t start, Prefixes::NodeId node) const {
  assert(start <= end());
  for (; prefixes_[node].length > end() - start; take_steps(1)) node = prefixes_[node].link;
  return node;
}

Frontier::Verdict Frontier::at(std::uint64_t start, bool may_grow) {
  take_steps(Path::frontier, 1);
  asked_ = first_from(start, asked_);
  const Prefixes::Prefix& prefix = prefixes_[asked_];
  if (prefix.length < end() - start) return {longest_key(start), false};
  if (!may_grow) return {prefix.key, false};
  if (awaits_neighbour(prefix)) return {plan_.keys[prefix.key].prefix, true};
  return {prefix.key, prefix.first_longer() < prefix.last};
}

std::uint32_t Frontier::lowest_pending() {
  const std::uint32_t longer = prefixes_.lowest_longer(asked_);
  const Prefixes::Prefix& prefix = prefixes_[asked_];
  return awaits_neighbour(prefix) ? std::min(longer, plan_.keys[prefix.key].number) : longer;
}

}  // namespace occur::detail
