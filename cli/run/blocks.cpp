#include "run/blocks.hpp"

#include <cassert>
#include <exception>
#include <mutex>
#include <utility>

#include "common/thread_count.hpp"
#include "newlines.hpp"
#include "run/threads.hpp"

namespace cli {
namespace {

class BlockPipeline {
 public:
  BlockPipeline(Input& input, BlockRule rule, const OnBlock& on_block)
      : input_(input), rule_(rule), on_block_(on_block), stitcher_(rule, input.first_offset) {}

  /// Reads and processes one block. Returns false when there is no more to do.
  bool step(Workspace& workspace) noexcept {
    try {
      return process(workspace);
    } catch (const Turn::Cancelled&) {
      return false;
    } catch (...) {
      const std::scoped_lock lock(failure_mutex_);
      if (!failure_) failure_ = std::current_exception();
      end();
      return false;
    }
  }

  void expect_helpers(std::size_t count) {
    if (count == 0 || count < occur::thread_count(0)) return;
    stitching_.expect_crowd();
    printing_.expect_crowd();
  }

  void throw_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  struct ChunkRead {
    NewBytes chunk;
    std::exception_ptr damage;
  };

  bool process(Workspace& workspace) {
    const std::span<char> room = stitcher_.prepare(workspace.buffer);
    ChunkRead read = read_next(room);
    const std::uint64_t ticket = read.chunk.ticket;
    if (rule_.numbers_lines && read.chunk.ending != Ending::last)
      read.chunk.newlines = count_lines({room.data(), read.chunk.size}, rule_.line_end);

    if (!stitching_.wait(ticket)) return false;
    Block block{.ending = Ending::last};
    try {
      block = stitcher_.stitch(workspace.buffer, read.chunk);
    } catch (const Failure&) {
      read.damage = std::current_exception();
    }
    const bool last = block.ending == Ending::last;
    assert(last || !read.damage);  // So damage is thrown only in the block's turn.
    last ? stitching_.close() : stitching_.pass(ticket);

    Turn turn(printing_, ticket);
    on_block_(block, turn, workspace);
    const bool goes_on = !last && !turn.stops();
    if (!goes_on || !printing_.may_pass(ticket)) turn.take();
    if (read.damage && !turn.stops()) std::rethrow_exception(read.damage);
    assert(goes_on || turn.has_come());
    goes_on ? printing_.pass(ticket) : end();
    return goes_on;
  }

  ChunkRead read_next(std::span<char> room) {
    std::unique_lock lock(reading_);
    if (previous_ == Ending::last) throw Turn::Cancelled{};
    const std::uint64_t ticket = tickets_++;
    if (ticket > 0 && input_.is_plain && input_.file->is_seekable()) {
      lock.unlock();
      const std::uint64_t offset = input_.first_offset + ticket * room.size();
      return fill(ticket, room, [&](std::size_t filled) -> std::optional<std::size_t> {
        return input_.file->read_at(offset + filled, room.subspan(filled));
      });
    }
    // Wait for input only when every earlier block is printed, and none of them ended the search.
    const bool resumes = previous_ == Ending::paused;
    if (resumes) Turn(printing_, ticket).take();
    ChunkRead read = fill(ticket, room, [&](std::size_t filled) {
      const bool waits = !rule_.live || (resumes && filled == 0);
      return input_.source->read(room.subspan(filled), waits ? Wait::yes : Wait::no);
    });
    previous_ = read.chunk.ending;
    if (input_.documents) read.chunk.documents = std::exchange(*input_.documents, {});
    return read;
  }

  ChunkRead fill(std::uint64_t ticket, std::span<char> room, auto read_more) const {
    ChunkRead read{.chunk = {.ticket = ticket}};
    NewBytes& chunk = read.chunk;
    // Every block has to search its overlap again, however few of its bytes are new. A slow pipe
    // with a huge overlap would therefore spend all its time on that. So a block ends at a pause
    // only after one wait for each MiB of overlap. A wait takes some milliseconds, which is longer
    // than searching a MiB.
    constexpr std::size_t overlap_worth_a_wait = std::size_t{1} << 20;
    std::size_t waits_left = rule_.overlap / overlap_worth_a_wait;
    try {
      while (chunk.size < room.size() && chunk.ending == Ending::more) {
        const std::optional<std::size_t> size = read_more(chunk.size);
        chunk.size += size.value_or(0);
        if (size == 0) chunk.ending = Ending::last;
        if (!size && waits_left-- == 0) chunk.ending = Ending::paused;
        if (input_.documents && input_.documents->fill_a_block()) break;
      }
    } catch (const Failure&) {
      read.damage = std::current_exception();
      chunk.ending = Ending::last;
    }
    return read;
  }

  void end() {
    stitching_.close();
    printing_.close();
  }

  Input& input_;
  BlockRule rule_;
  const OnBlock& on_block_;

  std::mutex reading_;
  std::uint64_t tickets_ = 0;
  Ending previous_ = Ending::more;

  Turnstile stitching_;
  Stitcher stitcher_;
  Turnstile printing_;

  std::mutex failure_mutex_;
  std::exception_ptr failure_;
};

/// Processes a small file in the buffer of its first read, without copying it.
void process_as_one_block(const Input& input, Workspace& workspace, const OnBlock& on_block) {
  Turnstile printing;
  Turn turn(printing, 0);
  on_block({.text = input.whole_text.value(),
            .offset = input.first_offset,
            .line_start = input.first_offset,
            .ending = Ending::last},
           turn, workspace);
}

}  // namespace

void for_each_block(Input& input, BlockRule rule, Workspace& own, const SpareWorkspaces& spare,
                    const OnBlock& on_block) {
  if (input.whole_text && input.whole_text->size() < usual_block_size())
    return process_as_one_block(input, own, on_block);
  constexpr int blocks_worth_a_thread = 3;
  BlockPipeline shared(input, rule, on_block);
  {
    std::vector<std::jthread> helpers;
    for (std::uint64_t done = 1; shared.step(own); ++done) {
      if (done < blocks_worth_a_thread || !helpers.empty()) continue;
      const std::span<Workspace> workspaces = spare();
      shared.expect_helpers(workspaces.size());
      helpers = start_helpers(workspaces, [&shared](Workspace& workspace) {
        while (shared.step(workspace)) {
        }
      });
    }
  }
  shared.throw_failure();
}

}  // namespace cli
