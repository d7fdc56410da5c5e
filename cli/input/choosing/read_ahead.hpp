// One thread at a time walks, since paths must come in order. Most of its time goes to listing, so
// the threads that wait for it list the directories that it will reach later.
#pragma once

#include <atomic>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "input/choosing/listing.hpp"

namespace cli {

class ReadAhead {
 public:
  /// A directory that the walk will enter, and that any thread may list before then. The walk owns
  /// it, and it lapses when the walk drops it.
  struct Offer;
  /// One offer for each subdirectory of a listing, in the same order. It is empty if nothing was
  /// offered.
  using Offers = std::vector<std::shared_ptr<Offer>>;

  struct ListedAhead {
    DirectoryListing listing;
    Offers offers;
  };

  /// Nothing is offered from a directory below this depth, since an offer keeps one open.
  static constexpr std::size_t deepest = 16;

  /// It borrows the selection.
  explicit ReadAhead(const Selection& selection) : selection_(selection) {}

  /// Makes the calling thread the one that walks, until unlock(). It lists offers while it waits.
  void lock();
  void unlock();

  /// Offers the subdirectories in a listing. They will be opened relative to `directory`, which is
  /// the listed directory or one above it. `name_start` is the size of that directory's prefix.
  Offers offer_children(const DirectoryListing& listing, const WalkPosition& place,
                        const std::shared_ptr<const Descriptor>& directory, std::size_t name_start);

  /// Returns the offer's listing, if another thread has made it. While that thread is still at
  /// work, the caller lists other offers, but it never sleeps. Without a result, the walk lists the
  /// directory itself.
  std::optional<ListedAhead> take(Offer& offer);

 private:
  using Lock = std::unique_lock<std::mutex>;

  /// Lists the newest offer, with the lock released meanwhile. That offer is the last of its
  /// siblings, so the walk will seldom need it soon. Returns false if there is nothing to do.
  bool list_one(Lock& lock);
  std::shared_ptr<Offer> newest();
  std::optional<ListedAhead> list(const Offer& offer);

  const Selection& selection_;
  std::atomic<std::size_t> entries_held_ = 0;
  // It guards the members below, and the members of an Offer that are not const.
  std::mutex mutex_;
  std::condition_variable has_work_;
  bool has_walker_ = false;
  std::vector<std::weak_ptr<Offer>> offers_;
};

}  // namespace cli
