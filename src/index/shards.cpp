#include "index/shards.hpp"

#include <algorithm>
#include <bit>
#include <mutex>
#include <occur/suffixes.hpp>
#include <utility>

#include "common/thread_count.hpp"
#include "index/minima.hpp"
#include "parallel.hpp"
#include "platform/compiler.hpp"
#include "platform/pages.hpp"

namespace occur::index {
namespace {

/// Sorts one shard and writes its suffixes, samples and minima. Returns the shard's size.
std::size_t sort_shard(const AtomicFile& file, const ShardSections& at, std::uint64_t shard) {
  const auto [start, end] = at.shards.range_of(shard);
  std::vector<char> text;
  detail::resize_table(text, end - start);
  file.read_at(at.text + start, text);
  std::vector<std::uint32_t> suffixes = suffix_array(text);

  std::string samples(size_of_samples(text.size()), '\0');
  for (std::size_t i = 0; i < text.size() / sample_step; ++i) {
    Text(text).view().copy(&samples[i * sample_size], sample_size,
                           suffixes[(i + 1) * sample_step - 1]);
  }
  file.write_at(at.samples + at.shards.bytes_before(shard, size_of_samples), samples);
  file.write_at(at.minima + at.shards.bytes_before(shard, size_of_minima), minima_of(suffixes));
  if constexpr (std::endian::native == std::endian::big) {
    for (std::uint32_t& suffix : suffixes)
      suffix = static_cast<std::uint32_t>(platform::byteswap(suffix) >> 32);
  }
  file.write_at(at.suffixes + suffix_size * start,
                {reinterpret_cast<const char*>(suffixes.data()), suffix_size * suffixes.size()});
  return text.size();
}

}  // namespace

Sharding::Sharding(std::uint64_t text_size, IndexOptions options) {
  // A byte of text takes one byte, its suffix four, and the sorter is allowed five more.
  constexpr std::uint64_t memory_a_byte = 10;
  // Each thread adds a shard, and each shard slows every query, so a thread needs this much text.
  constexpr std::uint64_t worth_a_thread = std::uint64_t{16} << 20;
  // A 32-bit program cannot count on more than a quarter of its addresses.
  const std::uint64_t memory = std::min<std::uint64_t>(options.memory, ~std::size_t{0} / 4);
  const std::uint64_t at_once = std::max<std::uint64_t>(1, memory / memory_a_byte);
  const std::size_t offered = thread_count(options.threads);
  threads = std::clamp<std::uint64_t>(std::min(at_once, text_size) / worth_a_thread, 1, offered);
  const std::uint64_t largest = std::min<std::uint64_t>(at_once / threads, max_sorted_bytes);
  const std::uint64_t rounds = std::max<std::uint64_t>(1, divide_up(text_size, largest * threads));
  shard_size = std::max<std::uint64_t>(1, divide_up(text_size, rounds * threads));
}

void sort_shards(const AtomicFile& file, const ShardSections& sections, std::size_t threads,
                 const std::function<void(std::uint64_t)>& on_sorted) {
  std::mutex mutex;
  bool has_refused = false;  // `on_sorted` is not called again once it has thrown
  detail::in_parallel(sections.shards.count(), threads, [&](std::uint64_t shard, std::size_t) {
    const std::size_t size = sort_shard(file, sections, shard);
    const std::scoped_lock lock(mutex);
    if (std::exchange(has_refused, true)) return;
    on_sorted(size);
    has_refused = false;
  });
}

}  // namespace occur::index
