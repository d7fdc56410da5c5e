#include "input/choosing/read_ahead.hpp"

#include <cassert>
#include <ranges>

namespace cli {
namespace {

/// Roughly the memory that a listing holds, in units of a file's entry.
std::size_t weight_of(const ReadAhead::ListedAhead& listed) {
  constexpr std::size_t weight_of_offer = 8;
  return listed.listing.children.size() + weight_of_offer * listed.offers.size();
}

}  // namespace

struct ReadAhead::Offer {
  Offer(Path given_path, WalkPosition given_place, std::atomic<std::size_t>& all_held)
      : path(std::move(given_path)), place(std::move(given_place)), entries_held(all_held) {}
  Offer(const Offer&) = delete;
  Offer& operator=(const Offer&) = delete;
  ~Offer() { entries_held -= weight; }

  const Path path;
  const WalkPosition place;
  std::atomic<std::size_t>& entries_held;
  std::size_t weight = 0;  // how much this offer has added to entries_held
  bool is_under_way = false;
  bool is_taken = false;
  std::optional<ListedAhead> listed;
};

void ReadAhead::lock() {
  Lock lock(mutex_);
  while (has_walker_) {
    if (!list_one(lock)) has_work_.wait(lock);
  }
  has_walker_ = true;
}

void ReadAhead::unlock() {
  const Lock lock(mutex_);
  assert(has_walker_);
  has_walker_ = false;
  has_work_.notify_one();
}

ReadAhead::Offers ReadAhead::offer_children(const DirectoryListing& listing,
                                            const WalkPosition& place,
                                            const std::shared_ptr<const Descriptor>& directory,
                                            std::size_t name_start) {
  Offers offers;
  if (place.depth > deepest) return offers;
  for (const DirectoryListing::Child& child : listing.children) {
    if (!child.is_directory) continue;
    const std::string path = place.prefix + child.name;
    offers.push_back(std::make_shared<Offer>(
        Path{.text = path,
             .is_named = false,
             .directory = directory,
             .name_start = name_start,
             .is_link = child.is_link},
        WalkPosition{path + '/', place.root_size, place.depth + 1, listing.ignores},
        entries_held_));
  }
  if (offers.empty()) return offers;
  const Lock lock(mutex_);
  while (!offers_.empty() && offers_.back().expired()) offers_.pop_back();
  for (const std::shared_ptr<Offer>& offer : std::views::reverse(offers)) {
    offers_.push_back(offer);
    has_work_.notify_one();
  }
  return offers;
}

std::optional<ReadAhead::ListedAhead> ReadAhead::take(Offer& offer) {
  Lock lock(mutex_);
  while (offer.is_under_way && list_one(lock)) {
  }
  assert(!offer.is_taken);
  offer.is_taken = true;
  return std::move(offer.listed);
}

bool ReadAhead::list_one(Lock& lock) {
  constexpr std::size_t most_entries_held = std::size_t{1} << 16;  // a few megabytes
  const std::shared_ptr<Offer> offer = entries_held_ < most_entries_held ? newest() : nullptr;
  if (!offer) return false;
  assert(lock.owns_lock() && !offer->is_under_way && !offer->listed);
  offer->is_under_way = true;
  lock.unlock();
  std::optional<ListedAhead> listed = list(*offer);
  lock.lock();
  offer->is_under_way = false;
  if (listed && !offer->is_taken) {
    offer->weight = weight_of(*listed);
    entries_held_ += offer->weight;
    offer->listed = std::move(listed);
  }
  return true;
}

std::shared_ptr<ReadAhead::Offer> ReadAhead::newest() {
  while (!offers_.empty()) {
    std::shared_ptr<Offer> offer = offers_.back().lock();
    offers_.pop_back();
    if (offer && !offer->is_taken) return offer;
  }
  return nullptr;
}

/// Returns nothing after a failure. The walk then lists the directory itself, meets the same
/// failure, and reports it in the right order.
std::optional<ReadAhead::ListedAhead> ReadAhead::list(const Offer& offer) {
  try {
    ListedAhead listed{DirectoryListing(open_directory(offer.path), offer.place, selection_)};
    if (!listed.listing.ignores_failure.empty()) return std::nullopt;
    // Only the walk can tell whether a link leads into a loop.
    if (!offer.path.is_link) {
      listed.offers =
          offer_children(listed.listing, offer.place, offer.path.directory, offer.path.name_start);
    }
    return listed;
  } catch (const Failure&) {
    return std::nullopt;
  }
}

}  // namespace cli
