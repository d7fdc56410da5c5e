#include "run/runner.hpp"

#include "output/console.hpp"
#include "run/threads.hpp"

namespace cli {

bool Job::each_block(BlockRule rule, const OnBlock& on_block) {
  const Hire hire = [&] { return out.is_first() ? helpers_ : std::span<Workspace>(); };
  try {
    for_each_block(input, rule, workspace_, hire,
                   [&](const Block& block, Turn& turn, Workspace& workspace) {
                     on_block(block, turn, workspace);
                     turn.take();
                     if (input.sequences) input.sequences->forget_before(block.offset);
                     block.ending == Ending::paused ? out.flush() : out.print({});
                   });
  } catch (const Failure&) {
    damage_ = std::current_exception();
  }
  return !damage_;
}

void Runner::run(Paths& paths, const OnInput& on_input) {
  const auto others = std::span(workspaces_).subspan(1, paths.are_several() ? threads_ - 1 : 0);
  const auto threads =
      start_helpers(others, [&](Workspace& workspace) { work(paths, on_input, workspace); });
  work(paths, on_input, workspaces_.front());
}

void Runner::work(Paths& paths, const OnInput& on_input, Workspace& workspace) {
  while (true) {
    if (paths.may_block()) console::flush();
    std::unique_lock lock(paths_mutex_);
    const std::vector<Path> taken = paths.next();
    if (taken.empty()) return;
    OrderedOutput::Slot slot(output_, slots_taken_++);
    lock.unlock();
    for (const Path& path : taken) process(path, slot, on_input, workspace);
  }
}

void Runner::process(const Path& path, OrderedOutput::Slot& slot, const OnInput& on_input,
                     Workspace& workspace) {
  const auto fail = [&](std::string_view cause) {
    slot.message(fmt::format("{}: {}", display_name(path.text), cause));
    failed_ = true;
  };
  try {
    if (path.may_block) slot.flush();
    Input input = open_(path);
    Job job(path, input, slot, workspace, std::span(workspaces_).subspan(threads_));
    on_input(job);
    if (job.damage_) std::rethrow_exception(job.damage_);
  } catch (const PassOver&) {
    return;
  } catch (const Failure& failure) {
    fail(failure.text());
  } catch (const std::system_error& error) {
    fail(error.what());
  } catch (const std::bad_alloc&) {
    fail("out of memory");
  }
}

}  // namespace cli
