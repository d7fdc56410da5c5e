#include "run/runner.hpp"

#include <unistd.h>

#include <cassert>

#include "common/thread_count.hpp"
#include "output/console.hpp"
#include "output/progress.hpp"
#include "run/threads.hpp"

namespace cli {

Job::Job(const Path& given, Input& opened, OrderedOutput::Slot& slot, std::uint64_t place,
         Workspace& workspace, Runner& runner)
    : path(given),
      input(opened),
      out(slot),
      order(place),
      workspace_(workspace),
      runner_(runner),
      inspection_(runner.hints_, opened, slot.number()) {}

bool Job::each_block(BlockRule rule, const OnBlock& on_block) {
  const SpareWorkspaces spare = [&] { return runner_.helpers_for(out); };
  std::optional<RecordSplitter> splitter;
  if (const std::optional<RecordRule>& records = runner_.settings_.decoding.records;
      records && input.may_hold_records)
    splitter.emplace(*records, input, inspection_);
  const auto check_fields = [&](bool is_whole) {
    if (splitter && runner_.settings_.risks.records)
      runner_.fields_.add(splitter->survey(), input.name, out.number(), is_whole);
  };
  const auto process = [&](const Block& block, Turn& turn, Workspace& workspace) {
    if (splitter) {
      splitter->process(block, turn, workspace, on_block);
    } else {
      inspection_.inspect(block);
      on_block(block, turn, workspace);
    }
    if (block.ending == Ending::more && !turn.has_come()) return;
    turn.take();
    if (block.ending != Ending::paused) return out.print({});
    out.flush();
    if (!runner_.has_one_path_ || input.is_member) return;
    // A live log may never end, so the hints are given at each pause. A missing field may still
    // come in a later record, so that warning is given early only to a person at a terminal.
    if (splitter && ::isatty(STDERR_FILENO) == 1) check_fields(true);
    runner_.give_hints();
  };
  try {
    for_each_block(input, splitter ? RecordSplitter::in_lines(rule) : rule, workspace_, spare,
                   std::ref(process));
  } catch (const Failure&) {
    damage_ = std::current_exception();
  }
  inspection_.finish();
  check_fields(splitter && splitter->has_ended());
  return !damage_;
}

void Runner::give_hints() {
  hints_.give();
  if (!settings_.is_silent) fields_.warn();
}

void Runner::run(Paths& paths, const OnInput& on_input) {
  // A Runner serves only one run, since its slots and flags are never reset.
  assert(on_input_ == nullptr);
  on_input_ = &on_input;
  globs_ = &paths.globs();
  std::optional<Progress> progress;
  if (!settings_.activity.empty())
    progress.emplace(settings_.activity,
                     [&] { return paths.total_size().value_or(0) * settings_.readings; });
  has_one_path_ = !paths.are_several();
  lacks_paths_ = has_one_path_ || paths.may_block();
  workers_.resize(has_one_path_ ? 1 : threads());
  {
    const auto others = start_helpers(std::span(workers_).subspan(1),
                                      [&](Workspace& workspace) { work(paths, workspace); });
    work(paths, workers_.front());
  }
  if (!has_read_input_ && !failed_) hints_.give_for_no_file(paths.omissions() | omitted_members_);
  hints_.give_for_links(paths.omissions());
}

std::size_t Runner::threads() const {
  return settings_.fills_one_result ? 1 : occur::thread_count(settings_.decoding.threads);
}

std::span<Workspace> Runner::helpers_for(const OrderedOutput::Slot& slot) {
  if (!slot.is_first() || (!lacks_paths_ && !output_.is_awaited())) return {};
  helpers_.resize(threads() - 1);
  return helpers_;
}

void Runner::each_workspace(const std::function<void(const Workspace&)>& visit) const {
  for (const Workspace& workspace : workers_) visit(workspace);
  for (const Workspace& workspace : helpers_) visit(workspace);
}

void Runner::process(const Task& task, std::string_view name, const auto& open) {
  const auto fail = [&](std::string_view cause) {
    task.slot.message(fmt::format("{}: {}", name, cause));
    failed_ = true;
  };
  try {
    Input input = open();
    if (input.archive) return process_members(task, input);
    if (!has_read_input_) has_read_input_ = true;  // Threads would contend for a plain store.
    Job job(task.path, input, task.slot, task.next_order++, task.workspace, *this);
    (*on_input_)(job);
    if (job.damage_) std::rethrow_exception(job.damage_);
  } catch (const PassOver& passed) {
    omitted_members_ |= passed.omission;
  } catch (const Unreadable& failure) {
    settings_.is_silent ? void(failed_ = true) : fail(failure.text());
  } catch (const Failure& failure) {
    fail(failure.text());
  } catch (const std::system_error& error) {
    if (settings_.fills_one_result) throw;
    fail(error.what());
  } catch (const std::bad_alloc&) {
    if (settings_.fills_one_result) throw;
    fail("out of memory");
  }
}

void Runner::work(Paths& paths, Workspace& workspace) {
  while (true) {
    if (paths.may_block()) console::flush();
    std::unique_lock lock = paths.lock();
    const std::vector<Path> taken = paths.next();
    if (taken.empty()) break;
    OrderedOutput::Slot slot(output_, slots_taken_++);
    lock.unlock();
    std::uint64_t next_order = slot.number() << 32;  // It leaves room for the members of archives.
    for (const Path& path : taken) {
      if (path.may_block) slot.flush();
      const bool is_labelled = settings_.label && path.text == standard_input;
      const std::string_view name = is_labelled ? *settings_.label : display_name(path.text);
      process({path, slot, workspace, next_order}, name, [&] {
        Input input = settings_.open ? settings_.open(path) : open_input(path, settings_.decoding);
        if (is_labelled) input.name = name;
        return input;
      });
    }
  }
  lacks_paths_ = true;
}

void Runner::process_members(const Task& task, const Input& archive) {
  while (const std::optional<Member> member = archive.archive->next()) {
    const std::string name = fmt::format(
        "{}!/{}", archive.name, member->name.substr(member->name.starts_with("./") ? 2 : 0));
    process(task, name, [&] {
      Input input = open_member(archive, name, *globs_, settings_.decoding);
      if (!member->is_hard_link) return input;
      Hints::Inspection(hints_, input, task.slot.number()).note_hard_link();
      throw PassOver{};
    });
  }
}

}  // namespace cli
