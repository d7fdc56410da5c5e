// The thresholds here are set by the cells of the many-pattern benchmark.
#include "many/sieve.hpp"

#include <algorithm>
#include <numeric>

namespace occur::many {
namespace {

/// The keys whose length is in [from, to).
Keys keys_between(const detail::Dictionary& keys, bool fold, std::size_t from,
                  std::size_t to = std::string_view::npos) {
  Keys some{&keys, {}, fold};
  for (detail::Key key = 0; key < keys.size(); ++key) {
    if (keys[key].length >= from && keys[key].length < to) some.chosen.push_back(key);
  }
  return some;
}

/// The greatest length, up to 32, that all keys have but `exceptions`.
std::size_t usual_length(const detail::Dictionary& keys, std::size_t exceptions) {
  std::array<std::size_t, 33> counts{};
  for (detail::Key key = 0; key < keys.size(); ++key)
    ++counts[std::min<std::size_t>(keys[key].length, 32)];
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  return static_cast<std::size_t>(std::ranges::upper_bound(counts, exceptions) - counts.begin());
}

Sieve::Part bucket_part(const Keys& keys, std::size_t places) {
  constexpr std::size_t group_size = 32;
  constexpr std::size_t most_groups = 6;
  const std::size_t groups =
      std::min((keys.chosen.size() + group_size - 1) / group_size, most_groups);
  return {Buckets(keys, std::min(places, keys.longest()), groups), Directory(keys)};
}

}  // namespace

Directory::Directory(const Keys& keys)
    : hash(std::min<std::size_t>(keys.shortest(), 16), keys.fold,
           // While the table is small, most false candidates can be given an empty slot.
           std::max(2 * keys.chosen.size(), std::min<std::size_t>(32 * keys.chosen.size(), 8192))),
      slot_begin(hash.slots() + 1),
      entries(keys.chosen.size()) {
  for (const detail::Key key : keys.chosen) ++slot_begin[hash.of(keys.all->bytes(key).data())];
  std::partial_sum(slot_begin.begin(), slot_begin.end(), slot_begin.begin());
  for (const detail::Key key : keys.chosen) {
    const std::string_view bytes = keys.all->bytes(key);
    entries[--slot_begin[hash.of(bytes.data())]] = {simd::load_word(bytes.data(), bytes.size()),
                                                    key, static_cast<std::uint32_t>(bytes.size())};
  }
}

std::vector<Sieve> sieves_for(const detail::Dictionary& keys, bool fold_ascii, std::size_t width) {
  const std::size_t most_for_buckets = 2 * width;
  constexpr std::size_t most_for_grams = 3000;
  const std::size_t shortest_for_samples = keys.size() > most_for_grams ? 6 : 8;
  std::vector<Sieve> sieves;
  if (keys.size() == 0) return sieves;
  const auto add = [&](std::size_t allowance) -> auto& {
    return sieves.emplace_back(Sieve{&keys, fold_ascii, {}, allowance}).parts;
  };

  std::size_t split = usual_length(keys, std::min<std::size_t>(keys.size() / 8, 8));
  const bool samples = split >= shortest_for_samples;
  if (!samples && keys.size() > most_for_grams) return sieves;
  if (!samples) split = Grams::shortest;
  const Keys longer = keys_between(keys, fold_ascii, split);
  const Keys shorter = keys_between(keys, fold_ascii, 0, split);

  const bool strides = samples && shorter.chosen.empty() && Samples::Shape(longer).stride == 8;
  if (keys.size() <= most_for_buckets && !strides && !longer.chosen.empty()) {
    const Keys all = keys_between(keys, fold_ascii, 0);
    if (keys.size() <= 16) add(1).push_back(bucket_part(all, 4));
    add(3).push_back(bucket_part(all, 6));
  }
  // The automaton slows down as its rows outgrow the caches.
  auto& parts = add(keys.all_bytes().size() < 200'000 ? 12 : 40);
  if (samples) {
    parts.push_back({Samples(longer, Samples::Shape(longer)), Directory(longer)});
  } else if (!longer.chosen.empty()) {
    parts.push_back({Grams(longer), Directory(longer)});
  }
  if (!shorter.chosen.empty()) parts.push_back(bucket_part(shorter, 4));
  return sieves;
}

}  // namespace occur::many
