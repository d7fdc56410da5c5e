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
  /// A directory that the walk will enter. The offer lapses when the walk drops it.
  struct Offer;
  /// One for each subdirectory in a listing and in the same order, or none at all.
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

  /// Offers the subdirectories in a listing. `directory` is the listed one, or one above it whose
  /// prefix has the size `name_start`.
  Offers offer_children(const DirectoryListing& listing, const WalkPosition& place,
                        const std::shared_ptr<const Descriptor>& directory, std::size_t name_start);

  /// While the offer's listing is under way, it lists others, but it never sleeps. Without a
  /// result, the walk lists the directory itself.
  std::optional<ListedAhead> take(Offer& offer);

 private:
  using Lock = std::unique_lock<std::mutex>;

  /// Lists the newest offer, which is the last of its level and so seldom in the walk's way.
  /// Returns false if there is nothing to do. The lock is released meanwhile.
  bool list_one(Lock& lock);
  std::shared_ptr<Offer> newest();
  std::optional<ListedAhead> list(const Offer& offer);

  const Selection& selection_;
  std::atomic<std::size_t> entries_held_ = 0;
  std::mutex mutex_;  // for all below, and for what changes in an offer
  std::condition_variable has_work_;
  bool has_walker_ = false;
  std::vector<std::weak_ptr<Offer>> offers_;
};

}  // namespace cli
